// The number type of the kernel being compiled. CMake sets CLAYPLANE_ISA and the compiler's flags.
#pragma once

#include <cstddef>

#include "clayplane/types.hpp"

#ifdef CLAYPLANE_VECTOR
#include "core/pack.hpp"
#endif

namespace clayplane {

#if !defined(CLAYPLANE_VECTOR)
template <std::size_t registers>
using Number = double;
#elif defined(__AVX512F__)
template <std::size_t registers>
using Number = Pack<xsimd::avx512f, registers>;
#elif defined(__AVX2__)
template <std::size_t registers>
using Number = Pack<xsimd::fma3<xsimd::avx2>, 1>;  // 16 registers are too few for more
#else
template <std::size_t registers>
using Number = Pack<xsimd::default_arch, registers>;
#endif

}  // namespace clayplane

#define CLAYPLANE_JOIN_WORDS(a, b) a##b
/// CLAYPLANE_FOR_ISA(name_) is name_avx2 in the AVX2 kernel.
#define CLAYPLANE_FOR_ISA(prefix) CLAYPLANE_JOIN(prefix, CLAYPLANE_ISA)
#define CLAYPLANE_JOIN(a, b) CLAYPLANE_JOIN_WORDS(a, b)
