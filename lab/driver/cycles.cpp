#include "lab/driver/cycles.hpp"

#include <algorithm>
#include <numbers>

namespace clayplane::lab {

void CycleMeter::finish(std::span<const double> row, LoadedPair pair, Rows& table) const {
  const auto [strain_min, strain_max] = std::minmax(turn_[pair.strain], row[pair.strain]);
  const auto [stress_min, stress_max] = std::minmax(turn_[pair.stress], row[pair.stress]);

  // A loop that ratchets is closed by its chord. That also takes out the work of the cell pressure.
  const double chord_work =
      dot(0.5 * (stress_of(row) + stress_of(start_)), strain_of(row) - strain_of(start_));
  // The longer of its two branches spans it. Unloading alone may recover next to nothing.
  const auto spanned = [&](std::span<const double> end) {
    return dot(stress_of(turn_) - stress_of(end), strain_of(turn_) - strain_of(end));
  };
  const double stored = std::max(spanned(start_), spanned(row)) / 8;
  const auto quotient = [](double a, double b) { return b == 0 ? 0 : a / b; };

  const std::array<double, cycle_column::count> values{
      row[column::stage],
      row[column::cycle],
      row[column::u],
      row[column::p],
      row[column::e],
      row[column::eps_v],
      strain_min,
      strain_max,
      (strain_max - strain_min) / 2,
      (strain_max + strain_min) / 2,
      stress_min,
      stress_max,
      quotient(turn_[pair.stress] - row[pair.stress], turn_[pair.strain] - row[pair.strain]),
      quotient(work_ - chord_work, 4 * std::numbers::pi * stored)};
  table.values.insert(table.values.end(), values.begin(), values.end());
}

}  // namespace clayplane::lab
