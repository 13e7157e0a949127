// The UMAT. It translates between the host's conventions and the engine's, and does no mechanics.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <exception>
#include <optional>
#include <span>
#include <vector>

#include "apps/hosts/complaints.hpp"
#include "apps/hosts/point_law.hpp"
#include "apps/hosts/props.hpp"
#include "apps/hosts/quiet_arithmetic.hpp"
#include "clayplane/clayplane.h"
#include "clayplane/error.hpp"

namespace clayplane::umat {
namespace {

constexpr double cut_after_failure = 0.25;

/// The arguments that are used.
struct Call {
  std::span<double> stress;
  std::span<double> statev;
  double* ddsdde;
  const double* dstran;
  std::span<const double> props;
  const double* drot;
};

/// One thread's material. New PROPS cost a check and their constants; only a new model, tolerance
/// or number of planes costs an engine. So a mesh may have its own PROPS in every element.
class Materials {
 public:
  void select(std::span<const double> raw) {
    if (!raw_.empty() && std::ranges::equal(raw, raw_)) return;
    raw_.clear();
    props_.read(raw);
    const auto found = std::find_if(laws_.begin(), laws_.end(), [&](const PointLaw& law) {
      return law.can_become(*props_.model, props_.values, props_.tolerance);
    });
    if (found != laws_.end()) {
      law_ = &*found;
      law_->set_parameters(props_.values);
    } else {
      if (laws_.size() == most_engines) laws_.erase(laws_.begin());
      law_ = &laws_.emplace_back(*props_.model, props_.values, props_.tolerance);
    }
    state_.resize(law_->state_size());
    raw_.assign(raw.begin(), raw.end());
  }

  [[nodiscard]] const Props& props() const { return props_; }
  [[nodiscard]] const PointLaw& law() const { return *law_; }
  /// Room for one state, so that STATEV changes only once an increment has succeeded.
  [[nodiscard]] std::span<double> state() { return state_; }

 private:
  static constexpr std::size_t most_engines = 32;

  std::vector<double> raw_;  ///< empty unless the rest describes it
  Props props_;
  std::vector<PointLaw> laws_;
  PointLaw* law_ = nullptr;
  std::vector<double> state_;
};

/// The host's order of components, its sign and its unit of stress.
class Conventions {
 public:
  Conventions(const Props& props, std::size_t count) : count_(count), unit_(props.stress_unit) {
    if (props.last_shears_swapped) std::swap(place_[4], place_[5]);
  }

  [[nodiscard]] Vector6 strain(const double* host) const { return read(host, -1); }
  [[nodiscard]] Vector6 stress(const double* host) const { return read(host, -unit_); }

  /// A component that has not changed keeps its bits, whatever the unit.
  void put_stress(const Vector6& before, const double* after, double* host) const {
    for (std::size_t i = 0; i < count_; ++i) {
      if (after[place_[i]] != before[place_[i]]) host[i] = -after[place_[i]] / unit_;
    }
  }

  void put_tangent(const Matrix6& tangent, double* column_major) const {
    const double scale = 1 / unit_;
    for (std::size_t j = 0; j < count_; ++j) {
      for (std::size_t i = 0; i < count_; ++i) {
        column_major[j * count_ + i] = scale * tangent[6 * place_[i] + place_[j]];
      }
    }
  }

 private:
  [[nodiscard]] Vector6 read(const double* host, double factor) const {
    Vector6 ours{};
    for (std::size_t i = 0; i < count_; ++i) ours[place_[i]] = factor * host[i];
    return ours;
  }

  std::size_t count_;
  double unit_;
  std::array<std::size_t, 6> place_{0, 1, 2, 3, 4, 5};
};

void check_components(int direct, int shear, int all) {
  if (direct == 3 && (shear == 1 || shear == 3) && all == direct + shear) return;
  throw InputError("NDI", fmt::format("NDI = {}, NSHR = {} and NTENS = {}, but only 3D (3, 3, 6), "
                                      "plane strain and axisymmetric elements (3, 1, 4) are "
                                      "supported, not plane stress, shells or beams",
                                      direct, shear, all));
}

void check_statev(std::span<const double> host, const Props& props, std::size_t state_size) {
  if (host.size() < statev::first_state + state_size) {
    throw InputError("NSTATV", fmt::format("NSTATV is {} but {} needs {}", host.size(),
                                           props.model->name, statev::first_state + state_size));
  }
  if (host[statev::version] == 0) return;
  if (host[statev::version] != statev_version) {
    throw InputError("STATEV", fmt::format("STATEV(1) is {} but must be 0 at the start; this "
                                           "release reads only states of version {}",
                                           host[statev::version], statev_version));
  }
  if (host[statev::model] != props.model_number) {
    throw InputError("STATEV", fmt::format("STATEV holds a state of model {} but PROPS(2) is {}; "
                                           "set STATEV(1) to 0 to start anew",
                                           host[statev::model], props.model_number));
  }
}

void check_stress(const Vector6& stress) {
  if (!std::ranges::all_of(stress, [](double x) { return std::isfinite(x); })) {
    throw InputError("STRESS", "STRESS holds NaN or infinity");
  }
  const double p = mean(tensor_at(stress.data())) + 0.0;  // never -0
  if (p > 0) return;
  throw InputError("STRESS", fmt::format("the mean pressure p of STRESS is {:g} kPa but must be "
                                         "above 0: clay needs an initial stress in compression, "
                                         "which is negative here",
                                         p));
}

/// Nothing if the point has not turned. Some hosts say that with zeros.
std::optional<Matrix3> read_rotation(const double* column_major) {
  if (column_major == nullptr) return std::nullopt;
  Matrix3 columns{};
  std::copy_n(column_major, columns.size(), columns.begin());
  if (columns == Matrix3{1, 0, 0, 0, 1, 0, 0, 0, 1} || columns == Matrix3{}) return std::nullopt;
  if (!is_rotation(columns)) throw InputError("DROT", "DROT is not a rotation");
  return transposed(columns);
}

InitialState initial_state(const Props& props, std::span<const double> host, const Vector6& stress,
                           const std::optional<Matrix3>& rotation) {
  const auto own = [&](std::size_t place) {
    return host[place] == 0 || host[place] == not_given ? std::nullopt : std::optional(host[place]);
  };
  InitialState initial = props.initial;
  if (own(statev::pc) || own(statev::ocr)) {
    initial.pc = own(statev::pc);
    initial.ocr = own(statev::ocr);
  }
  if (own(statev::void_ratio)) initial.void_ratio = own(statev::void_ratio);
  initial.stress = stress;
  // The host has already turned the stress, while PROPS give directions as they were at the start.
  if (rotation) {
    put_tensor(initial.stress.data(), rotated(transposed(*rotation), tensor_at(stress.data())));
  }
  return initial;
}

/// A plane element holds the strains 13 and 23 at zero, but has no room for the stresses that this
/// takes. They are not zero if the bedding is oblique, so the stored ones are carried on.
void restore_out_of_plane(std::span<const double> stored, const std::optional<Matrix3>& rotation,
                          Vector6& stress) {
  Tensor<double> last = tensor_at(&stored[stress_slot]);
  if (rotation) last = rotated(*rotation, last);
  stress[4] = last[4];
  stress[5] = last[5];
}

Status update(const Call& call) {
  thread_local Materials materials;
  materials.select(call.props);
  const Props& props = materials.props();
  const PointLaw& law = materials.law();
  const std::span<double> state = materials.state();
  check_statev(call.statev, props, state.size());
  const std::span<double> stored = call.statev.subspan(statev::first_state, state.size());

  const Conventions host(props, call.stress.size());
  Vector6 stress = host.stress(call.stress.data());
  check_stress(stress);
  const std::optional<Matrix3> rotation = read_rotation(call.drot);
  if (call.statev[statev::version] == 0) {
    law.start(initial_state(props, call.statev, stress, rotation), state);
  } else {
    std::ranges::copy(stored, state.begin());
    if (call.stress.size() == 4) restore_out_of_plane(stored, rotation, stress);
  }
  if (rotation) law.rotate_fabric(*rotation, state);
  std::ranges::copy(stress, &state[stress_slot]);

  Matrix6 tangent;
  const Status status = law.update(state, host.strain(call.dstran), props.tangent, &tangent);
  host.put_tangent(tangent, call.ddsdde);
  if (status != Status::ok) return status;

  host.put_stress(stress, &state[stress_slot], call.stress.data());
  std::ranges::copy(state, stored.begin());
  call.statev[statev::version] = statev_version;
  call.statev[statev::model] = props.model_number;
  return status;
}

/// A host without PNEWDT would take an unchanged stress for a result. NaN stops its iteration.
void reject_increment(std::span<double> stress, double* pnewdt) {
  if (pnewdt == nullptr) {
    std::ranges::fill(stress, unset);
  } else if (!(*pnewdt < cut_after_failure)) {
    *pnewdt = cut_after_failure;
  }
}

template <class T>
std::span<T> array_of(T* first, int count) {
  return {first, static_cast<std::size_t>(std::max(count, 0))};
}

}  // namespace
}  // namespace clayplane::umat

extern "C" {

void clayplane_umat_(double* stress, double* statev, double* ddsdde, double*, double*, double*,
                     double*, double*, double*, double*, const double*, const double* dstran,
                     const double*, const double*, const double*, const double*, const double*,
                     const double*, const char*, const int* ndi, const int* nshr, const int* ntens,
                     const int* nstatv, const double* props, const int* nprops, const double*,
                     const double* drot, double* pnewdt, const double*, const double*,
                     const double*, const int* noel, const int* npt, const int*, const int*,
                     const int*, const int*) {
  using namespace clayplane;
  using namespace clayplane::umat;

  const QuietArithmetic quiet;
  const Place place{noel ? *noel : 0, npt ? *npt : 0};
  const Call call{array_of(stress, *ntens),
                  array_of(statev, *nstatv),
                  ddsdde,
                  dstran,
                  array_of(props, *nprops),
                  drot};
  try {
    check_components(*ndi, *nshr, *ntens);
    const Status status = update(call);
    if (status == Status::ok) return;
    complain(place, status);
  } catch (const InputError& error) {
    complain(place, error.field(), error.what());
  } catch (const std::exception& error) {
    complain(place, "", error.what());
  }
  reject_increment(call.stress, pnewdt);
}

// The names under which hosts look for a UMAT in a library.
decltype(clayplane_umat_) umat_ __attribute__((alias("clayplane_umat_")));
decltype(clayplane_umat_) umat __attribute__((alias("clayplane_umat_")));
}
