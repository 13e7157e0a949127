// Calls any UMAT in a shared library, as Abaqus would.
#pragma once

#include <dlfcn.h>
#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "clayplane/error.hpp"
#include "clayplane/types.hpp"

namespace clayplane {

inline constexpr std::size_t cmname_length = 80;

inline void* load_symbol(const std::string& file, const std::string& symbol) {
  // A bare name would be sought on the system's path. Binding is lazy because many UMATs refer to
  // a host's routines, such as XIT, which they do not call on this path.
  void* library = dlopen(std::filesystem::absolute(file).c_str(), RTLD_LAZY);
  if (library == nullptr) {
    const char* cause = dlerror();  // NOLINT(concurrency-mt-unsafe): there is one thread
    throw InputError("library", fmt::format("cannot load the library: {}", cause));
  }
  if (void* address = dlsym(library, symbol.c_str())) return address;
  throw InputError("symbol", fmt::format("{} has no symbol '{}'; list its symbols with nm -D and "
                                         "name one with --symbol",
                                         file, symbol));
}

/// A routine with its material and its conventions.
struct Umat {
  void* routine = nullptr;
  std::string cmname = "CAM_CLAY";
  bool cmname_ends_in_nul = false;
  std::vector<double> props;
  std::vector<double> statev;  ///< at the start
  bool compression_positive = false;
  double stress_unit = 1;  ///< in kPa

  [[nodiscard]] double sign() const { return compression_positive ? 1 : -1; }
};

/// One integration point of a 3D element.
class UmatPoint {
 public:
  /// `stress` is in kPa and compression positive.
  UmatPoint(const Umat& umat, const Vector6& stress)
      : routine_(umat.routine),
        sign_(umat.sign()),
        cmname_(umat.cmname),
        props_(umat.props),
        statev_(umat.statev),
        nprops_(static_cast<int>(props_.size())),
        nstatv_(static_cast<int>(statev_.size())) {
    cmname_.resize(cmname_length, umat.cmname_ends_in_nul ? '\0' : ' ');
    // Neither array is left empty, so that neither address is null.
    props_.push_back(0);
    statev_.push_back(0);
    for (std::size_t i = 0; i < 6; ++i) stress_[i] = sign_ * stress[i] / umat.stress_unit;
  }

  /// Takes a strain that is compression positive, and returns the routine's own stress.
  const Vector6& advance(const Vector6& strain) {
    for (std::size_t i = 0; i < 6; ++i) dstran_[i] = sign_ * strain[i];
    for (std::size_t i = 0; i < 3; ++i) dfgrd1_[4 * i] -= strain[i];
    call(stress_.data(), statev_.data(), ddsdde_.data(), &sse_, &spd_, &scd_, &rpl_, ddsddt_.data(),
         drplde_.data(), &drpldt_, stran_.data(), dstran_.data(), time_.data(), &dtime_, &zero_,
         &zero_, &zero_, &zero_, cmname_.data(), &three_, &three_, &ntens_, &nstatv_, props_.data(),
         &nprops_, coords_.data(), drot_.data(), &pnewdt_, &celent_, dfgrd0_.data(), dfgrd1_.data(),
         &one_, &one_, &one_, &one_, jstep_.data(), &kinc_);
    if (pnewdt_ < 1) {
      throw std::runtime_error(fmt::format(
          "the UMAT refused increment {} (PNEWDT = {}); check its PROPS and STATEV, and the sign",
          kinc_, pnewdt_));
    }
    for (std::size_t i = 0; i < 6; ++i) stran_[i] += dstran_[i];
    for (double& time : time_) time += dtime_;
    dfgrd0_ = dfgrd1_;
    ++kinc_;
    return stress_;
  }

 private:
  /// Fortran passes every argument by address, and then the length of CMNAME by value.
  template <class... Arguments>
  void call(Arguments*... arguments) const {
    reinterpret_cast<void (*)(Arguments * ..., std::size_t)>(routine_)(arguments..., cmname_length);
  }

  void* routine_;
  double sign_;
  std::string cmname_;
  std::vector<double> props_, statev_;
  int nprops_, nstatv_, ntens_ = 6, three_ = 3, one_ = 1, kinc_ = 1;
  std::array<int, 4> jstep_{1, 1, 0, 0};
  Vector6 stress_{}, stran_{}, dstran_{}, ddsddt_{}, drplde_{};
  Matrix6 ddsdde_{};
  Vector3 coords_{};
  std::array<double, 9> drot_{1, 0, 0, 0, 1, 0, 0, 0, 1}, dfgrd0_ = drot_, dfgrd1_ = drot_;
  std::array<double, 2> time_{};
  double sse_ = 0, spd_ = 0, scd_ = 0, rpl_ = 0, drpldt_ = 0, zero_ = 0;
  double dtime_ = 1e-3, pnewdt_ = 1, celent_ = 1;
};

}  // namespace clayplane
