#include "apps/hosts/block.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <span>

#include "apps/hosts/props.hpp"
#include "clayplane/error.hpp"
#include "core/names.hpp"
#include "integration/engine.hpp"
#include "integration/kernels/registry.hpp"

namespace clayplane::umat {
namespace {

constexpr std::size_t numbers_per_line = 8;  // Abaqus's rule

bool is_missing(const ParameterInfo& info, double value) {
  return !info.optional && std::isnan(value);
}

/// Checks the values that there are, and checks them against each other once none is missing.
void check_given(const ModelDescription& model, std::span<const double> values) {
  ParameterTable lenient = model.parameters;
  bool complete = true;
  std::size_t slot = 0;
  for (ParameterInfo& info : lenient) {
    complete = complete && !is_missing(info, values[slot]);
    info.optional = true;
    slot += info.slots();
  }
  check_ranges(lenient, values);
  std::vector<double> constants(model.constant_count);
  if (complete) model.derive({model.parameters, values}, constants);
}

/// The defaults, then the preset's values.
std::vector<double> preset_values(const ModelDescription& model, std::string_view name) {
  std::vector<double> values = default_values(model.parameters);
  if (name.empty()) return values;
  for (const Preset& preset : model.presets) {
    if (!same_word(preset.name, name)) continue;
    for (const auto& [key, value] : preset.values) assign(model.parameters, values, key, value);
    return values;
  }
  throw InputError("preset", unknown_name("preset", name, names_of(model.presets)));
}

std::string places(std::size_t first, std::size_t count) {
  return count == 1 ? fmt::format("{}", first) : fmt::format("{}-{}", first, first + count - 1);
}

std::string comment(std::string_view place, std::string_view name, std::string_view unit,
                    std::string_view meaning) {
  return fmt::format("** {:>9}  {:<18} {}{}\n", place, name, meaning,
                     unit.empty() ? "" : fmt::format(" ({})", unit));
}

std::string describe_table(const ParameterTable& table, std::span<const double> values,
                           std::size_t first) {
  std::string text;
  for (const ParameterInfo& info : table) {
    std::string meaning(info.meaning);
    for (std::size_t i = 0; i < info.choices.size(); ++i) {
      meaning += fmt::format("{} {} {}", i == 0 ? ";" : ",", i, info.choices[i]);
    }
    if (is_missing(info, values[0])) meaning.insert(0, "FILL IN: ");
    text += comment(places(first + 1, info.slots()), info.name, info.unit, meaning);
    first += info.slots();
    values = values.subspan(info.slots());
  }
  return text;
}

std::string describe_state(const ModelDescription& model, std::size_t count) {
  std::string text = "** STATEV: start them at 0. Stresses in them are compression positive.\n";
  text += comment("1-2", "version, model", "", "set on the first call");
  text += comment("3-5", "own start", "", "if not 0, this point's pc, ocr and void_ratio");
  std::size_t place = statev::first_state + 1;
  const auto add = [&](const VariableInfo& variable, std::size_t slots) {
    text += comment(places(place, slots), variable.name, variable.unit, variable.meaning);
    place += slots;
  };
  add({"stress", "kPa", "effective stress"}, 6);
  add({"e", "", "void ratio"}, 1);
  for (const VariableInfo& variable : model.state) add(variable, variable.slots);
  const std::size_t left = count + 1 - place;
  for (const VariableInfo& variable : model.plane_state) {
    add(variable, left / model.plane_state.size());
  }
  return text;
}

/// Abaqus reads at most 20 characters of a number.
std::string deck_number(double x) {
  const std::string exact = fmt::format("{}", x);
  return exact.size() <= 20 ? exact : fmt::format("{:.13g}", x);
}

std::string keywords(std::string_view name, const MaterialBlock& block) {
  std::string text =
      fmt::format("*MATERIAL, NAME={}\n*DEPVAR\n{}\n*USER MATERIAL, CONSTANTS={}, UNSYMM\n", name,
                  block.state_variables, block.props.size());
  for (std::size_t i = 0; i < block.props.size(); ++i) {
    const bool ends_line = (i + 1) % numbers_per_line == 0 || i + 1 == block.props.size();
    text += deck_number(block.props[i]) + (ends_line ? "\n" : ", ");
  }
  return text;
}

std::string_view stripped(std::string_view text, std::string_view characters) {
  text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
  return text.substr(0, text.find_last_not_of(characters) + 1);
}

/// One number, three numbers, or else a word.
Value parse_value(std::string_view text) {
  std::vector<double> numbers;
  for (std::string_view rest = stripped(text, " []"); !rest.empty();) {
    double x = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), x);
    rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
    if (error != std::errc() || (!rest.empty() && rest[0] != ',' && rest[0] != ' ')) {
      return std::string(stripped(text, " \"'"));
    }
    numbers.push_back(x);
    rest = stripped(rest, " ,");
  }
  if (numbers.size() == 1) return numbers[0];
  if (numbers.size() == 3) return Vector3{numbers[0], numbers[1], numbers[2]};
  return std::string(text);
}

}  // namespace

MaterialBlock material_block(std::string_view model_name, std::string_view preset,
                             const Settings& settings) {
  const ModelDescription& model = find_model(model_name);
  std::vector<double> header = default_values(header_table());
  std::vector<double> values = preset_values(model, preset);
  for (const auto& [key, value] : settings) {
    const bool in_header = find_parameter(header_table(), key) != nullptr;
    assign(in_header ? header_table() : model.parameters, in_header ? header : values, key, value);
  }
  check_ranges(header_table(), header);

  const Parameters options(header_table(), header);
  if (options.has("pc") && options.has("ocr")) throw InputError("ocr", "give pc or ocr, not both");
  check_given(model, values);
  const Engine engine(model, {model.parameters, values},
                      {.tolerance = options["tolerance"], .threads = 1});

  MaterialBlock block{write_props(header, model, values),
                      statev::first_state + engine.state_size()};
  block.text = fmt::format("** clayplane UMAT: {}{}{}\n", model.name,
                           preset.empty() ? "" : ", preset ", preset);
  block.text += fmt::format("** PROPS: {} stands for \"not given\", {} for infinity.\n", not_given,
                            deck_infinity);
  block.text += comment("1", "version", "", "of this layout");
  block.text += comment("2", "model", "", model.name);
  block.text += describe_table(header_table(), header, prop::tangent);
  block.text += describe_table(model.parameters, values, prop::first_parameter);
  block.text += describe_state(model, block.state_variables);
  block.text += keywords(model.name, block);
  return block;
}

Settings parse_assignments(const std::vector<std::string>& assignments) {
  Settings settings;
  for (const std::string_view assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string_view::npos) {
      throw InputError("", fmt::format("'{}' must have the form key=value", assignment));
    }
    std::string_view key = stripped(assignment.substr(0, equals), " ");
    for (const std::string_view prefix : {"material.", "initial.", "solver."}) {
      if (key.starts_with(prefix)) key.remove_prefix(prefix.size());
    }
    settings.insert_or_assign(std::string(key), parse_value(assignment.substr(equals + 1)));
  }
  return settings;
}

}  // namespace clayplane::umat
