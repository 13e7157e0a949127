// The limits of this machine: multiply-adds from registers, and traffic to and from memory.
#include <memory>

#include "benches/suite/suite.hpp"

namespace clayplane::bench {
namespace {

constexpr int rounds = 200'000;
/// Enough independent chains to fill two units of latency four, and to fit 16 registers.
constexpr int chains = 12;

/// Returns the number of operations.
template <class Register>
[[gnu::always_inline]] inline double multiply_add() {
  static volatile double unknown = 0.5;
  const Register factor = Register{} + unknown;
  Register x[chains];
  CLAYPLANE_UNROLL
  for (Register& value : x) value = Register{} + unknown;
  for (int round = 0; round < rounds; ++round) {
    CLAYPLANE_UNROLL
    for (Register& value : x) value = value * factor + factor;
  }
  CLAYPLANE_UNROLL
  for (const Register& value : x) {
    [[maybe_unused]] volatile Register kept = value;
  }
  return 2.0 * rounds * chains * sizeof(Register) / sizeof(double);
}

#ifdef __x86_64__
[[gnu::target("avx2,fma")]] double multiply_add_avx2() {
  return multiply_add<double __attribute__((vector_size(32)))>();
}
[[gnu::target("avx512f")]] double multiply_add_avx512() {
  return multiply_add<double __attribute__((vector_size(64)))>();
}
#endif

double multiply_add(Isa isa) {
#ifdef __x86_64__
  if (isa == Isa::avx2) return multiply_add_avx2();
  if (isa == Isa::avx512) return multiply_add_avx512();
#endif
  return isa == Isa::scalar ? multiply_add<double>()
                            : multiply_add<double __attribute__((vector_size(16)))>();
}

Pass arithmetic(int threads) {
  const auto scheduler = std::make_shared<Scheduler>(Options{.threads = threads});
  return [scheduler, isa = resolve_isa(Isa::automatic), each = multiply_add(resolve_isa({}))] {
    const std::size_t tasks = 16 * scheduler->threads();
    const double time = nanoseconds(
        [&] { scheduler->for_each(tasks, [&](std::size_t, std::size_t) { multiply_add(isa); }); });
    return Figures{{"ns", time / (each * tasks)}};
  };
}

/// Two arrays read and one written, far larger than the caches. An item is a byte of them.
Pass triad() {
  static constexpr std::size_t size = 16'000'000;
  const auto arrays = std::make_shared<Buffer>(3 * size, 1.0);
  return [arrays] {
    double* a = arrays->data();
    const double time = nanoseconds([&] {
#pragma omp simd
      for (std::size_t i = 0; i < size; ++i) a[i] = a[size + i] + 3 * a[2 * size + i];
    });
    return Figures{{"ns", time / (3 * size * sizeof(double))}};
  };
}

}  // namespace

void add_machine_benchmarks() {
  add("machine/fma", thread_counts(), number, arithmetic);
  add("machine", {{"memory", triad}});
}

}  // namespace clayplane::bench
