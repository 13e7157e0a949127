// `clayplane inspect`: what a case would read from a laboratory file.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "apps/cli/commands.hpp"
#include "calibration/series.hpp"
#include "core/lists.hpp"
#include "io/case/data_source.hpp"
#include "io/case/keys.hpp"
#include "io/lab_data/quantities.hpp"
#include "io/results/atomic_file.hpp"
#include "report/svg/chart.hpp"

namespace clayplane::cli {
namespace {

/// Ends every plot, so that no other file is taken for one and replaced.
constexpr std::string_view plot_mark = "<!-- clayplane inspect -->\n";

Node& entry_of(Node& table, std::string_view key, const Place& place) {
  if (key.size() > 1 && key.front() == '"' && key.back() == '"')
    key = key.substr(1, key.size() - 2);
  return table.entry(key, place);
}

/// The keys beside `file`, from lines as a case has them or from texts such as units.stress=kPa.
Node keys_of(const InspectArguments& arguments) {
  const Place place{std::make_shared<const Source>(Source{"--set"})};
  Node table{.place = place};
  const auto set = [&](std::string_view path, Node value) {
    const std::size_t dot = path.find('.');
    Node* entry = &entry_of(table, path.substr(0, dot), place);
    if (dot != std::string_view::npos) entry = &entry_of(*entry, path.substr(dot + 1), place);
    value.key = entry->key;
    value.path = entry->path;
    value.place = place;
    *entry = std::move(value);
  };
  set("file", leaf(arguments.file));
  for (const std::string_view text : arguments.settings) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos)
      table.fail(fmt::format("'{}' is not KEY=VALUE", excerpt(text)));
    const std::string path(trimmed(text.substr(0, equals)));
    const std::string_view value = trimmed(text.substr(equals + 1));
    const bool is_name = (path == "sheet" || path == "specimen") && !value.starts_with('"');
    set(path, is_name ? leaf(value) : parse_value(value, place, path));
  }
  table.allow(with_data_keys({}));
  return table;
}

/// Strains are shown in percent.
double shown_times(std::string_view name) {
  return find_quantity(name).dimension == Dimension::strain ? 100 : 1;
}

std::string with_unit(std::string_view name) {
  const Dimension dimension = find_quantity(name).dimension;
  return fmt::format("{}{}", name,
                     dimension == Dimension::strain   ? " (%)"
                     : dimension == Dimension::stress ? " (kPa)"
                                                      : "");
}

void print_columns(const Measurements& data) {
  fmt::print("{}: {} rows, lines {} to {}\n\n  {:<14} {:>10} {:>10} {:>10} {:>10}  from\n",
             data.file, data.lines.size(), std::ranges::min(data.lines),
             std::ranges::max(data.lines), "", "first", "last", "lowest", "highest");
  for (const MeasuredColumn& column : data.columns) {
    const std::vector<double> values = series::scaled(shown_times(column.name), column.values);
    const std::vector<double> backwards(values.rbegin(), values.rend());
    fmt::print("  {:<14} {:>10.5g} {:>10.5g} {:>10.5g} {:>10.5g}  {}\n", with_unit(column.name),
               series::first(values), series::first(backwards), series::lowest(values),
               series::highest(values), column.origin);
  }
  if (data.unused.empty()) return;
  fmt::print("\nNot used: '{}'\n", joined(mapped(data.unused, excerpt), "', '"));
}

/// `x` is empty for the number of the row.
figures::Chart chart_of(const Measurements& data, std::string_view x, std::string_view y) {
  constexpr std::size_t most_points = 4000;
  constexpr std::size_t most_markers = 60;
  figures::Series curve{.style = figures::line_style(0)};
  const std::size_t rows = data.lines.size();
  const std::size_t stride = 1 + rows / most_points;
  for (std::size_t i = (rows - 1) % stride; i < rows; i += stride) {
    curve.x.push_back(x.empty() ? static_cast<double>(i + 1) : shown_times(x) * data[x][i]);
    curve.y.push_back(shown_times(y) * data[y][i]);
  }
  if (rows <= most_markers) curve.style.marker = figures::Marker::circle;
  return {.x = {.label = x.empty() ? "Row" : with_unit(x), .integer = x.empty()},
          .y = {.label = with_unit(y)},
          .series = {std::move(curve)}};
}

/// The usual curves of the test, then each column that was read against its row, where stages
/// and spikes show.
figures::Figure figure_of(const Measurements& data, std::size_t columns_read) {
  figures::Figure figure;
  figure.title = figure.heading = excerpt(std::filesystem::path(data.file).filename().string());
  figure.columns = 3;
  const auto add = [&](std::string_view x, std::string_view y, figures::Scale scale) {
    if (x.empty() || y.empty()) return;
    figures::Chart chart = chart_of(data, x, y);
    chart.x.scale = scale;
    figure.panels.emplace_back(std::move(chart));
  };
  const std::string_view shear = data.first_of({"tau_12", "deviator", "q"});
  const std::string_view strain = data.first_of({"gamma_12", "eps_11", "eps_d"});
  add(strain, shear, figures::Scale::linear);
  add(data.first_of({"p", "sigma_11"}), shear, figures::Scale::linear);
  if (shear.empty()) {
    add(data.first_of({"sigma_11", "p"}), data.first_of({"e", "eps_11", "eps_v"}),
        figures::Scale::log);
  } else {
    add(strain, data.first_of({"u", "eps_v", "e"}), figures::Scale::linear);
  }
  for (std::size_t i = 0; i < columns_read; ++i)
    figure.panels.emplace_back(chart_of(data, "", data.columns[i].name));
  return figure;
}

std::filesystem::path plot_file(const InspectArguments& arguments) {
  const std::string name = std::filesystem::path(arguments.file).stem().string() + "-inspect.svg";
  std::filesystem::path file = arguments.output.empty() ? name : arguments.output;
  if (std::filesystem::is_directory(file)) file /= name;
  if (!std::filesystem::exists(file) ||
      (std::filesystem::is_regular_file(file) &&
       (std::filesystem::file_size(file) == 0 ||
        read_bytes(file, most_table_bytes).ends_with(plot_mark)))) {
    return file;
  }
  throw InputError(
      "output",
      file.string() + " is there already, and is no plot of this command; name another with -o");
}

Measurements read_or_advise(const DataSource& source) {
  try {
    return read_measurements(source);
  } catch (const InputError& error) {
    if (std::string_view(error.what()).find("'file'") == std::string_view::npos) throw;
    throw InputError(error.field(),
                     fmt::format("{}\nTo try a line here, add it as --set 'LINE'", error.what()));
  }
}

}  // namespace

int inspect_command(const InspectArguments& arguments) {
  const Node keys = keys_of(arguments);
  Measurements data = read_or_advise(read_data_source(keys));
  const std::filesystem::path plot = plot_file(arguments);
  const std::size_t columns_read = data.columns.size();
  if (std::string missing = no_curve_message(data); !missing.empty()) {
    data.warnings.push_back(std::move(missing));
    data.hints.clear();
  }
  print_columns(data);
  for (const std::string& hint : data.hints) fmt::print("\nhint: {}\n", hint);
  fmt::print("\nIn a case:\n");
  for (const Node& entry : keys.items) fmt::print("  {} = {}\n", entry.key, to_toml(entry));

  if (!data.has("tau_12")) complete_axisymmetric(data);
  write_file(plot, to_svg(figure_of(data, columns_read)).append(plot_mark));
  fmt::print("\nPlot: {}\n", plot.string());
  std::fflush(stdout);
  for (const std::string& warning : data.warnings) fmt::print(stderr, "warning: {}\n", warning);
  return exit_done;
}

}  // namespace clayplane::cli
