// AGS4, the exchange format of site investigations: groups of HEADING, UNIT and DATA rows.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "clayplane/error.hpp"
#include "core/names.hpp"
#include "io/lab_data/cells.hpp"
#include "io/lab_data/formats.hpp"

namespace clayplane {
namespace {

using namespace std::string_view_literals;

class AgsGroup {
 public:
  AgsGroup(const Grid& ags, std::string_view name) : ags_(&ags) {
    bool inside = false;
    for (std::size_t row = 0; row < ags.rows(); ++row) {
      const std::string_view kind = ags.cell(row, 0);
      if (kind == "GROUP") inside = ags.cell(row, 1) == name;
      if (!inside) continue;
      if (kind == "HEADING") {
        heading = row;
        for (std::size_t i = 1; i < ags.width(row); ++i) columns_[ags.cell(row, i)] = i;
      }
      if (kind == "UNIT") units = row;
      if (kind == "DATA") data.push_back(row);
    }
  }

  /// Empty if the group has no such heading.
  [[nodiscard]] std::string_view field(std::size_t row, std::string_view name) const {
    const auto found = columns_.find(name);
    return found == columns_.end() ? ""sv : ags_->cell(row, found->second);
  }

  std::size_t heading = 0;
  std::size_t units = 0;
  std::vector<std::size_t> data;

 private:
  const Grid* ags_;
  std::map<std::string_view, std::size_t> columns_;
};

using Specimens = std::map<std::string, std::vector<std::size_t>>;

/// Named by borehole and depth, and by their references too where those do not tell them apart.
Specimens find_specimens(const AgsGroup& group) {
  Specimens brief;
  Specimens full;
  for (const std::size_t row : group.data) {
    const std::string_view depth = group.field(row, "SPEC_DPTH");
    std::string label = fmt::format("{} {}", group.field(row, "LOCA_ID"),
                                    depth.empty() ? group.field(row, "SAMP_TOP") : depth);
    brief[label].push_back(row);
    for (const std::string_view key : {"SAMP_REF"sv, "SAMP_TYPE"sv, "SAMP_ID"sv, "SPEC_REF"sv}) {
      if (!group.field(row, key).empty()) label.append(" ").append(group.field(row, key));
    }
    full[label].push_back(row);
  }
  return brief.size() == full.size() ? brief : full;
}

std::vector<std::size_t> choose_specimen(const Specimens& specimens, std::string_view wanted,
                                         const std::string& name) {
  if (wanted.empty() && specimens.size() == 1) return specimens.begin()->second;
  constexpr std::size_t most_listed = 40;
  std::string choices;
  std::size_t listed = 0;
  for (const auto& [label, rows] : specimens) {
    if (same_word(label, trimmed(wanted))) return rows;
    if (++listed <= most_listed) choices += fmt::format("\n  specimen = \"{}\"", excerpt(label));
  }
  const std::string cause =
      wanted.empty() ? fmt::format("the file holds {} oedometer specimens", specimens.size())
                     : fmt::format("there is no oedometer specimen '{}'", excerpt(wanted));
  throw InputError("specimen", fmt::format("{}: {}; add one of these lines beside 'file':{}", name,
                                           cause, choices));
}

}  // namespace

Grid consolidation_steps(const Grid& ags, std::string_view specimen) {
  const AgsGroup group(ags, "CONS");
  if (group.data.empty()) {
    throw InputError("file", ags.name() +
                                 ": this AGS4 file has no consolidation steps (group "
                                 "CONS), and its other groups hold no curves");
  }
  std::vector<std::size_t> rows = choose_specimen(find_specimens(group), specimen, ags.name());
  // The format does not promise any order of rows.
  const auto step = [&](std::size_t row) {
    return parse_number(group.field(row, "CONS_INCN"), '.').value_or(0);
  };
  std::stable_sort(rows.begin(), rows.end(),
                   [&](std::size_t a, std::size_t b) { return step(a) < step(b); });

  constexpr std::array headings{"CONS_INCN"sv, "CONS_IVR"sv, "CONS_INCF"sv, "CONS_INCE"sv};
  Grid steps(ags.name());
  for (const std::string_view heading : headings) {
    const std::string_view unit = group.units > 0 ? group.field(group.units, heading) : ""sv;
    steps.add(unit.empty() ? std::string(heading) : fmt::format("{} ({})", heading, unit));
  }
  steps.end_row(ags.line(group.heading));
  for (const std::size_t row : rows) {
    for (const std::string_view heading : headings) steps.add(group.field(row, heading));
    steps.end_row(ags.line(row));
  }
  return steps;
}

}  // namespace clayplane
