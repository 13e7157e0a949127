#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace clayplane::hosts {

/// The default floating-point environment for as long as it lives. Fortran hosts often trap on
/// invalid operations, which the kernels do in lanes and branches that they then discard.
class QuietArithmetic {
 public:
  QuietArithmetic(const QuietArithmetic&) = delete;
  QuietArithmetic& operator=(const QuietArithmetic&) = delete;

#if defined(__x86_64__)
  // <cfenv> would also store the x87 unit, which takes as long as an update of Cam-clay.
  // Writing the register stalls the processor, and mostly it would change nothing.
  QuietArithmetic() : saved_(_mm_getcsr()) {
    const unsigned quiet = _MM_MASK_MASK | (saved_ & _MM_EXCEPT_MASK);
    if (quiet != saved_) _mm_setcsr(quiet);
  }
  ~QuietArithmetic() {
    if (_mm_getcsr() != saved_) _mm_setcsr(saved_);
  }

 private:
  unsigned saved_;
#else
  QuietArithmetic() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~QuietArithmetic() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
#endif
};

}  // namespace clayplane::hosts
