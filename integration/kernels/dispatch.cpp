#include "integration/kernels/dispatch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "clayplane/error.hpp"
#include "core/names.hpp"
#include "core/system.hpp"

namespace clayplane {
namespace {

constexpr std::array<std::string_view, 5> isa_names{"auto", "scalar", "avx2", "avx512", "portable"};
constexpr std::array<std::string_view, 2> backend_names{"tbb", "openmp"};
constexpr std::array<std::string_view, 3> tangent_names{"elastic", "continuum", "consistent"};

template <class Choice, std::size_t count>
Choice parse(const char* field, std::string_view word,
             const std::array<std::string_view, count>& names) {
  for (std::size_t i = 0; i < count; ++i) {
    if (same_word(word, names[i])) return static_cast<Choice>(i);
  }
  throw InputError(field, unknown_name(field, word, {names.begin(), names.end()}));
}

}  // namespace

std::vector<Isa> available_isas() {
  std::vector<Isa> isas{Isa::scalar};
#ifdef CLAYPLANE_HAS_PORTABLE
  isas.push_back(Isa::portable);
#endif
  // These also check that the operating system saves the wide registers.
#ifdef CLAYPLANE_HAS_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) isas.push_back(Isa::avx2);
#endif
#ifdef CLAYPLANE_HAS_AVX512
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
    isas.push_back(Isa::avx512);
  }
#endif
  return isas;
}

Isa resolve_isa(Isa requested) {
  const std::vector<Isa> isas = available_isas();
  if (requested == Isa::automatic) return isas.back();
  if (std::find(isas.begin(), isas.end(), requested) == isas.end()) {
    throw InputError("isa", fmt::format("this CPU or this build has no {}; its widest is {}",
                                        name(requested), name(isas.back())));
  }
  return requested;
}

int resolve_threads(int requested) {
  if (requested < 0 || requested > most_threads) {
    throw InputError("threads", fmt::format("threads is {} but must be from 1 to {}, or 0 for all",
                                            requested, most_threads));
  }
  return requested > 0 ? requested : std::min(os::usable_cores(), most_threads);
}

std::string_view name(Isa isa) { return isa_names.at(static_cast<std::size_t>(isa)); }
std::string_view name(Backend backend) {
  return backend_names.at(static_cast<std::size_t>(backend));
}
std::string_view name(Tangent tangent) {
  return tangent_names.at(static_cast<std::size_t>(tangent));
}

Isa parse_isa(std::string_view word) { return parse<Isa>("isa", word, isa_names); }
Backend parse_backend(std::string_view word) {
  return parse<Backend>("backend", word, backend_names);
}
Tangent parse_tangent(std::string_view word) {
  return parse<Tangent>("tangent", word, tangent_names);
}

}  // namespace clayplane
