// What a table's layout and its unused columns suggest.
#include <fmt/core.h>

#include <algorithm>

#include "io/lab_data/steps.hpp"

namespace clayplane {
namespace {

bool has_a_number(const Table& table, std::size_t column) {
  return std::ranges::any_of(table.cells(column), is_numeric);
}

bool is_matched(const Channels& channels, std::size_t column) {
  return find_item(channels.matches(), column, &Match::column) != nullptr;
}

/// Rows that follow each other with the same value under the stage's heading.
struct LogStage {
  std::string_view value;
  std::size_t first = 0;
  std::size_t count = 0;
};

struct LogStages {
  std::size_t column = 0;
  bool specimens = false;  ///< they are tests of their own
  std::vector<LogStage> stages;
};

/// No stages unless there are several.
LogStages find_stages(const Channels& channels) {
  constexpr std::size_t most_listed = 40;
  const Table& table = channels.table();
  for (const bool specimens : {true, false}) {
    for (std::size_t column = 0; column < table.columns(); ++column) {
      const std::string_view names =
          specimens ? "|specimen|specimenid|sample|sampleid|test|testid|testno|testnumber|"
                    : "|stage|stagenumber|stageno|stagename|phase|teststage|step|stepnumber|";
      if (!listed(names, name_of(table.headings()[column]).key)) continue;
      std::vector<LogStage> stages;
      for (std::size_t i = 0; i < channels.rows().size() && stages.size() <= most_listed; ++i) {
        const std::string_view value = table.cell(channels.rows()[i], column);
        if (stages.empty() || value != stages.back().value) stages.push_back({value, i});
        ++stages.back().count;
      }
      const bool few = stages.size() <= most_listed && 2 * stages.size() <= channels.rows().size();
      if (stages.size() > 1 && few) return {column, specimens, std::move(stages)};
    }
  }
  return {};
}

double span_in(const LogStage& stage, series::View values) {
  return values.empty() ? 0 : std::fmax(series::range(values.subspan(stage.first, stage.count)), 0);
}

series::View shear_stress(const Measurements& data) {
  return data[data.first_of({"tau_12", "deviator", "q"})];
}

void hint_at_stages(Measurements& data, const Channels& channels) {
  const LogStages log = find_stages(channels);
  if (log.stages.empty()) return;
  // Load steps, or loading and unloading, are one test; saturation before shearing is not.
  const series::View stress = shear_stress(data);
  const bool idle = !stress.empty() && std::ranges::any_of(log.stages, [&](const LogStage& stage) {
    return stage.count > 1 && span_in(stage, stress) < 0.1 * series::range(stress);
  });
  const bool mixed = (idle || log.specimens) && !channels.source().history;
  (mixed ? data.warnings : data.hints)
      .push_back(fmt::format("{}: {}", data.file, stage_choices(data, channels)));
}

/// The columns of unknown name that are in a unit of the quantity, or in one of its raw form.
std::string candidates(const Channels& channels, std::string_view quantity, std::string_view raw) {
  const Table& table = channels.table();
  std::string lines;
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const ColumnName own = name_of(table.headings()[column]);
    if (is_usual_name(own.key)) continue;
    const ScaledUnit unit = find_scaled_unit(own.unit);
    for (const std::string_view name : {quantity, raw}) {
      if (is_matched(channels, column) || !unit.has(find_quantity(name).dimension)) continue;
      lines += columns_line(table, channels.source(),
                            {{std::string(name), reference_to(table, column)}});
    }
  }
  return lines;
}

void hint_at_missing(Measurements& data, const Channels& channels) {
  const auto any = [&](const std::vector<std::string_view>& names) {
    return std::ranges::any_of(names, [&](std::string_view name) {
      return data.has(name) || channels.left_out(name) ||
             (find_quantity(name).raw && channels.match(name) != nullptr);
    });
  };
  if (!any({"eps_11", "eps_d", "gamma_12", "e", "displacement", "shear_displacement"})) {
    const std::string lines = candidates(channels, "eps_11", "displacement");
    if (!lines.empty()) data.hint("if one of these is axial, add its line beside 'file':{}", lines);
  }
  if (!any({"deviator", "q", "sigma_11", "tau_12", "p", "load", "total_sigma_11", "total_p"})) {
    const std::string lines = candidates(channels, "deviator", "load");
    if (!lines.empty()) {
      data.hint(
          "if one of these is a triaxial test's deviator or load, add its line beside 'file' (an "
          "oedometer's stress is sigma_11):{}",
          lines);
    }
  }
}

/// Such as a void ratio under [%], or an axial strain under (mm).
void hint_at_wrong_units(Measurements& data, const Channels& channels) {
  const Table& table = channels.table();
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const ColumnName name = name_of(table.headings()[column]);
    const ScaledUnit unit = find_scaled_unit(name.unit);
    for (const LabQuantity& quantity : quantities()) {
      if (quantity.raw || unit.unit == nullptr || unit.has(quantity.dimension) ||
          unit.has(Dimension::pure) || !listed(quantity.names, name.key) ||
          is_matched(channels, column) || data.has(quantity.name)) {
        continue;
      }
      const std::string key(quantity.name);
      data.hint(
          "column '{}' is not used, since {} is no unit of {}; if the heading is wrong, add beside "
          "'file':{}{}",
          label_of(table, column), excerpt(name.unit), key,
          columns_line(table, channels.source(), {{key, reference_to(table, column)}}),
          units_line(channels.source(),
                     {{key, quantity.dimension == Dimension::pure ? "-" : "..."}}));
    }
  }
}

}  // namespace

void check_header(Measurements& data, const Channels& channels) {
  const Table& table = channels.table();
  const std::vector<Match>& matches = channels.matches();
  if (std::ranges::all_of(matches, &Match::chosen)) return;
  std::optional<std::size_t> unnamed;
  // The first column may count the rows.
  for (std::size_t column = 1; column < table.columns() && !unnamed; ++column) {
    if (table.headings()[column].text.empty() && has_a_number(table, column)) unnamed = column;
  }
  for (const Match& match : matches) {
    const bool beyond = match.column >= table.widest_row();
    if (!beyond && (!unnamed || *unnamed > match.column || has_a_number(table, match.column)))
      continue;
    refuse({data.file, table.line(0)}, "columns",
           "the header does not line up with the rows: there is nothing under '{}', {}. Mend the "
           "header, or if the column is only empty add this line beside 'file':{}",
           label_of(table, match.column),
           beyond ? fmt::format("and they have only {} cells", table.widest_row())
                  : fmt::format("and column {} has numbers but no name", unnamed.value_or(0) + 1),
           columns_line(table, channels.source(), {{std::string(match.quantity->name), ""}}));
  }
  if (table.widest_row() < table.columns() && channels.source().columns.empty()) {
    data.warn(
        "the header has {} names, but no row more than {} cells; check that the names stand over "
        "their columns",
        table.columns(), table.widest_row());
  }
}

std::string stage_choices(const Measurements& data, const Channels& channels) {
  const LogStages log = find_stages(channels);
  if (log.stages.empty()) return "";
  const Table& table = channels.table();
  const char* strain = data.has("gamma_12") ? "gamma_12" : "eps_11";
  std::string text = fmt::format("the rows are of {} {}; to read one, add its line beside 'file':",
                                 log.stages.size(), log.specimens ? "specimens" : "stages");
  for (const LogStage& stage : log.stages) {
    text += fmt::format(
        "{}  # {} rows",
        where_line(channels.source(), {reference_to(table, log.column), std::string(stage.value)}),
        stage.count);
    if (data.has(strain))
      text += fmt::format(", {} spans {:.2f} %", strain, 100 * span_in(stage, data[strain]));
    const double stress = span_in(stage, shear_stress(data));
    if (!log.specimens && stress > 0 && stress > 0.5 * series::range(shear_stress(data)))
      text += ", shears";
  }
  return text;
}

void add_hints(Measurements& data, const Channels& channels) {
  hint_at_stages(data, channels);
  hint_at_missing(data, channels);
  hint_at_wrong_units(data, channels);
  const double start = series::first(data["eps_11"]);
  if (!shear_stress(data).empty() && std::abs(start) > 0.001) {
    data.hint(
        "eps_11 starts at {:.3g} %; if that is from earlier stages, a fit needs from_first_row = "
        "true",
        100 * start);
  }
  if (!channels.table().encoding_doubt().empty())
    data.hints.push_back(channels.table().encoding_doubt());
}

}  // namespace clayplane
