#include "core/initial_state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "clayplane/error.hpp"
#include "core/model.hpp"

namespace clayplane {
namespace {

void check_value(const char* name, std::optional<double> value, const Range& range) {
  if (value && !range.holds(*value)) {
    throw InputError(name, fmt::format("{} is {:.10g} but must be {}", name, *value, range.text()));
  }
}

}  // namespace

void check_initial_state(const InitialState& initial) {
  const double p = mean(tensor_at(initial.stress.data()));
  if (std::isfinite(p)) check_value("p", p, {least_pressure, greatest_stress, false, true});
  for (const double component : initial.stress) {
    check_value("stress", component, Range::closed(-greatest_stress, greatest_stress));
  }
  check_value("pc", initial.pc, {0, greatest_stress, false, true});
  check_value("ocr", initial.ocr, Range::closed(1, 1e6));
  check_value("void_ratio", initial.void_ratio, Range::open(0, 100));
  if (initial.pc && initial.ocr) throw InputError("ocr", "give pc or ocr, not both");
}

double preconsolidation(const InitialState& initial, double least) {
  if (!initial.pc) return least * initial.ocr.value_or(1);
  // A pc that was copied from printed results may fall short in its last digits.
  if (*initial.pc < least * (1 - 1e-6)) {
    throw InputError("pc", fmt::format("pc is {:.10g} kPa, but the initial stress needs at least "
                                       "{:.7g} kPa to lie inside the surface",
                                       *initial.pc, least));
  }
  return std::max(*initial.pc, least);
}

void require_below(const Parameters& parameters, std::string_view low, std::string_view high) {
  if (parameters[low] >= parameters[high]) {
    throw InputError(std::string(high), fmt::format("{} is {} but must be above {}, which is {}",
                                                    high, parameters[high], low, parameters[low]));
  }
}

}  // namespace clayplane
