#include "study/run/overview.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/results/rows.hpp"
#include "io/text/text.hpp"

namespace clayplane {
namespace {

constexpr std::size_t most_remarks = 20;
/// As many as fit beside each other on a terminal.
constexpr std::size_t most_side_by_side = 8;

void merge_into(Overview::Statistics& sum, const Overview::Statistics& more) {
  sum = {sum.count + more.count, sum.sum + more.sum, std::min(sum.least, more.least),
         std::max(sum.largest, more.largest)};
}

template <class Item>
void fill_up(std::vector<Item>& items, const std::vector<Item>& more, std::size_t most) {
  std::copy_n(more.begin(), std::min(more.size(), most - items.size()), std::back_inserter(items));
}

std::string rounded(double value) {
  if (std::isnan(value)) return "-";
  return std::abs(value) < 1e3 ? fmt::format("{:.4g}", value) : fmt::format("{:.0f}", value);
}

/// The specimens' numbers, then their values of each varied key that is short enough to show.
std::vector<std::vector<std::string>> specimen_headings(const Variation& variation) {
  constexpr std::size_t longest_cell = 20;
  std::vector<std::vector<std::string>> rows = {{"specimen"}};
  for (std::size_t i = 0; i < variation.size(); ++i) rows[0].push_back(std::to_string(i));
  Node scratch;
  for (const VariedKey& varied : variation.keys) {
    std::vector<std::string> row = {excerpt(varied.key.name)};
    for (std::size_t i = 0; i < variation.size(); ++i) {
      const Node* value = varied.value(i, scratch);
      if (value == nullptr) {
        row.emplace_back("-");
      } else {
        row.push_back(varied.numeric ? fmt::format("{:.5g}", value->value)
                                     : excerpt(label_of(*value)));
      }
    }
    const auto fits = [](const std::string& cell) { return cell.size() <= longest_cell; };
    if (std::all_of(row.begin() + 1, row.end(), fits)) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

void Overview::add(std::size_t specimen, const SpecimenResult& result) {
  warn(specimen, result.warnings);
  if (first_shear.size() < most_side_by_side) first_shear.push_back(result.shear);
  for (std::size_t c = 0; c < shear.size(); ++c) {
    const double value = result.shear[c];
    if (!std::isnan(value)) merge_into(shear[c], {1, value, value, value});
  }
  if (result.ok()) return;
  ++failures[std::string(status_name(result))];
  if (first_failures.size() < most_remarks) {
    first_failures.push_back(fmt::format("specimen {}: {}", specimen, describe_ending(result)));
  }
}

void Overview::warn(std::size_t specimen, std::span<const std::string> texts) {
  for (const std::string& text : texts) {
    const auto known = std::ranges::find(warnings, text, &Warning::text);
    if (known == warnings.end()) {
      warnings.push_back({text, specimen, specimen});
    } else if (known->last_specimen != specimen) {
      known->last_specimen = specimen;
      ++known->specimens;
    }
  }
}

void Overview::merge(const Overview& later) {
  for (const auto& [reason, count] : later.failures) failures[reason] += count;
  fill_up(first_failures, later.first_failures, most_remarks);
  fill_up(first_shear, later.first_shear, most_side_by_side);
  for (std::size_t c = 0; c < shear.size(); ++c) merge_into(shear[c], later.shear[c]);
  clayplane::merge(plane_check, later.plane_check);
  // A chunk keeps all of its own, so that the counts are whole. One too many shows that there are
  // more.
  for (const Warning& warning : later.warnings) {
    const auto known = std::ranges::find(warnings, warning.text, &Warning::text);
    if (known != warnings.end()) {
      known->specimens += warning.specimens;
    } else if (warnings.size() <= most_remarks) {
      warnings.push_back(warning);
    }
  }
}

std::vector<std::string> Overview::warning_sentences() const {
  std::vector<std::string> sentences;
  for (const Warning& warning : warnings) {
    const std::size_t others = warning.specimens - 1;
    const std::string more = fmt::format(" and {} other{}", others, others > 1 ? "s" : "");
    sentences.push_back(sentences.size() < most_remarks
                            ? fmt::format("specimen {}{}: {}", warning.first_specimen,
                                          others > 0 ? more : "", warning.text)
                            : fmt::format("further warnings, from specimen {} on, are left out",
                                          warning.first_specimen));
  }
  return sentences;
}

std::string Overview::shear_table(const Variation& variation) const {
  if (shear[shear_column::shear_stage].count == 0) return {};
  const bool each = variation.size() <= most_side_by_side;
  std::vector<std::vector<std::string>> rows = {{"", "least", "mean", "largest", "specimens"}};
  if (each) rows = specimen_headings(variation);
  for (std::size_t c = 0; c < shear.size(); ++c) {
    const auto& [count, sum, least, largest] = shear[c];
    if (count == 0) continue;
    const ColumnInfo& column = shear_columns()[c];
    std::vector<std::string>& row = rows.emplace_back(1, std::string(column.name));
    if (!column.unit.empty()) row[0] += fmt::format(" ({})", column.unit);
    if (each) {
      for (const ShearSummary& summary : first_shear) row.push_back(rounded(summary[c]));
    } else {
      row.insert(row.end(), {rounded(least), rounded(sum / static_cast<double>(count)),
                             rounded(largest), std::to_string(count)});
    }
  }
  return aligned_text(rows);
}

}  // namespace clayplane
