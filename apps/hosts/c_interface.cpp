#include <algorithm>
#include <cstdio>
#include <exception>
#include <optional>
#include <string>

#include "apps/hosts/complaints.hpp"
#include "apps/hosts/point_law.hpp"
#include "apps/hosts/quiet_arithmetic.hpp"
#include "clayplane/clayplane.h"
#include "clayplane/error.hpp"
#include "clayplane/version.hpp"

using namespace clayplane;

struct clayplane_material {
  hosts::PointLaw law;
};

namespace {

static_assert(CLAYPLANE_ELASTIC == static_cast<int>(Tangent::elastic) &&
              CLAYPLANE_CONTINUUM == static_cast<int>(Tangent::continuum) &&
              CLAYPLANE_CONSISTENT == static_cast<int>(Tangent::consistent));

/// Returns the status of `work`, and turns an exception into a message and CLAYPLANE_REFUSED.
template <class Work>
int guarded(char* message, std::size_t message_size, Work work) {
  const hosts::QuietArithmetic quiet;
  if (message == nullptr) message_size = 0;
  if (message_size > 0) message[0] = '\0';
  try {
    return work();
  } catch (const std::exception& error) {
    if (message_size > 0) std::snprintf(message, message_size, "%s", error.what());
    return CLAYPLANE_REFUSED;
  }
}

template <class T>
T* required(T* pointer, const char* name) {
  if (pointer == nullptr) throw InputError(name, std::string(name) + " is NULL");
  return pointer;
}

Value value_of(const clayplane_setting& setting) {
  if (setting.choice) return std::string(setting.choice);
  if (const double* d = setting.direction) return Vector3{d[0], d[1], d[2]};
  return setting.number;
}

std::optional<double> unless_zero(double x) { return x == 0 ? std::nullopt : std::optional(x); }

std::span<double> state_of(const clayplane_material* material, double* state) {
  return {required(state, "state"), required(material, "material")->law.state_size()};
}

}  // namespace

// Both views are of string literals, which end in a zero.
const char* clayplane_version() { return version().data(); }

const char* clayplane_describe(int status) {
  if (status < 0 || status > 255) return "the input was refused";
  return describe(static_cast<Status>(status)).data();
}

clayplane_material* clayplane_create(const char* model, const char* preset,
                                     const clayplane_setting* settings, size_t setting_count,
                                     double tolerance, char* message, size_t message_size) {
  clayplane_material* created = nullptr;
  guarded(message, message_size, [&] {
    Settings named;
    for (std::size_t i = 0; i < setting_count; ++i) {
      const clayplane_setting& setting = required(settings, "settings")[i];
      named[required(setting.name, "the name of a setting")] = value_of(setting);
    }
    const Material material(required(model, "model"), preset ? preset : "", named);
    created = new clayplane_material{{description_of(material), values_of(material),
                                      unless_zero(tolerance).value_or(Options{}.tolerance)}};
    return CLAYPLANE_OK;
  });
  return created;
}

void clayplane_destroy(clayplane_material* material) { delete material; }

size_t clayplane_state_size(const clayplane_material* material) {
  return material ? material->law.state_size() : 0;
}

int clayplane_start(const clayplane_material* material, const clayplane_initial_state* initial,
                    double* state, char* message, size_t message_size) {
  return guarded(message, message_size, [&] {
    const std::span<double> point = state_of(material, state);
    const auto scratch = material->law.scratch();
    material->law.start({.stress = std::to_array(required(initial, "initial")->stress),
                         .pc = unless_zero(initial->pc),
                         .ocr = unless_zero(initial->ocr),
                         .void_ratio = unless_zero(initial->void_ratio)},
                        scratch);
    std::ranges::copy(scratch.before, point.begin());
    return CLAYPLANE_OK;
  });
}

int clayplane_update(const clayplane_material* material, const double* state,
                     const double strain_increment[6], double* new_state, int tangent_kind,
                     double tangent[36]) {
  if (tangent_kind < CLAYPLANE_ELASTIC || tangent_kind > CLAYPLANE_CONSISTENT) {
    return CLAYPLANE_REFUSED;
  }
  return guarded(nullptr, 0, [&] {
    Vector6 strain{};
    std::copy_n(required(strain_increment, "strain_increment"), 6, strain.begin());
    const std::span<double> point = state_of(material, new_state);
    const hosts::PointLaw& law = material->law;
    const auto scratch = law.scratch();
    std::copy_n(required(state, "state"), point.size(), scratch.before.begin());
    law.upgrade(scratch.before);
    Matrix6 matrix;
    const auto kind = tangent ? std::optional(static_cast<Tangent>(tangent_kind)) : std::nullopt;
    const Status status = law.update(scratch, strain, kind, matrix);
    if (tangent) std::ranges::copy(matrix, tangent);
    if (status == Status::ok) {
      std::ranges::copy(scratch.after, point.begin());
      hosts::warn({.interface_name = "C interface"}, law.caveat(point));
    } else if (new_state != state) {
      std::copy_n(state, point.size(), new_state);
    }
    return static_cast<int>(status);
  });
}

int clayplane_rotate(const clayplane_material* material, const double rotation[9], double* state) {
  return guarded(nullptr, 0, [&] {
    const std::span<double> point = state_of(material, state);
    Matrix3 matrix{};
    std::copy_n(required(rotation, "rotation"), 9, matrix.begin());
    if (!hosts::is_rotation(matrix)) return CLAYPLANE_REFUSED;
    material->law.upgrade(point);
    put_tensor(&point[stress_slot], rotated(matrix, tensor_at(&point[stress_slot])));
    material->law.rotate_fabric(matrix, point);
    return CLAYPLANE_OK;
  });
}
