#include "lab/result.hpp"

#include <fmt/core.h>

namespace clayplane {

std::string_view status_name(Ending ending, Status status) {
  switch (ending) {
    case Ending::target_not_reached: return "target_not_reached";
    case Ending::refused: return "refused";
    case Ending::interrupted: return "interrupted";
    case Ending::strain_limit: return "strain_limit";
    default: return name(status);
  }
}

std::string describe_ending(const SpecimenResult& result) {
  if (result.refusal) return result.refusal->what();
  std::string_view reason = describe(result.status);
  if (result.ending == Ending::target_not_reached) reason = "the test does not lead to its target";
  if (result.ending == Ending::interrupted) reason = "interrupted";
  if (result.ending == Ending::strain_limit)
    reason = "the strain ran away, to the limit of 100 % in a stage";

  const std::vector<double>& end = result.end;
  const std::string cycle =
      end[column::cycle] > 0 ? fmt::format(", cycle {:.0f}", end[column::cycle]) : "";
  return fmt::format("{} (stage {:.0f}{}, at p = {:.6g} kPa, q = {:.6g} kPa, eps_d = {:.4g})",
                     reason, end[column::stage], cycle, end[column::p], end[column::q],
                     end[column::eps_d]);
}

}  // namespace clayplane
