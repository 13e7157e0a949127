#include "apps/hosts/props.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "clayplane/error.hpp"
#include "integration/kernels/registry.hpp"

namespace clayplane::umat {
namespace {

constexpr std::size_t header_size = prop::first_parameter - prop::tangent;

/// In the order of the choices in header_table().
constexpr std::array tangents{Tangent::consistent, Tangent::continuum, Tangent::elastic};

const ModelDescription& read_model(std::span<const double> props) {
  if (props.size() < prop::first_parameter) {
    throw InputError("NPROPS",
                     fmt::format("NPROPS is {} but must be at least {}; `clayplane models "
                                 "NAME --umat` prints the PROPS of a model",
                                 props.size(), std::size_t{prop::first_parameter}));
  }
  if (props[prop::version] != props_version) {
    throw InputError("PROPS", fmt::format("PROPS(1), the version of the layout, is {} but this "
                                          "release reads only {}",
                                          props[prop::version], props_version));
  }
  const auto models = all_models();
  const double number = props[prop::model];
  if (number >= 1 && number <= static_cast<double>(models.size()) && number == std::floor(number)) {
    return *models[static_cast<std::size_t>(number) - 1];
  }
  std::string message = fmt::format("PROPS(2), the model, is {} but must be one of:", number);
  for (std::size_t i = 0; i < models.size(); ++i) {
    message += fmt::format("{} {} {}", i == 0 ? "" : ",", i + 1, models[i]->name);
  }
  throw InputError("model", message);
}

/// Fills the parameter array of `table` from props[first] on. What PROPS lack is not given.
void read_table(const ParameterTable& table, std::span<const double> props, std::size_t first,
                bool zero_is_default, std::span<double> values) {
  std::size_t slot = 0;
  for (const ParameterInfo& info : table) {
    for (std::size_t i = 0; i < info.slots(); ++i, ++slot) {
      const double x = first + slot < props.size() ? props[first + slot] : not_given;
      if (std::isnan(x))
        throw InputError("PROPS", fmt::format("PROPS({}) is NaN", first + slot + 1));
      if (x != not_given && (x != 0 || !zero_is_default)) {
        values[slot] = x >= deck_infinity ? infinity : x;
      } else if (info.kind == ParameterKind::direction) {
        values[slot] = i == 0 ? 1 : 0;
      } else {
        values[slot] = info.fallback;
      }
    }
  }
}

void check_table(const ParameterTable& table, std::span<const double> values, std::size_t first) {
  try {
    check_ranges(table, values);
  } catch (const InputError& error) {
    std::size_t place = first + 1;
    for (const ParameterInfo& info : table) {
      if (info.name == error.field()) break;
      place += info.slots();
    }
    throw InputError(error.field(), fmt::format("PROPS({}): {}", place, error.what()));
  }
}

std::optional<double> if_set(double x) { return std::isnan(x) ? std::nullopt : std::optional(x); }

}  // namespace

const ParameterTable& header_table() {
  constexpr Range positive = Range::above(0);
  static const ParameterTable table{
      {.name = "tangent",
       .meaning = "what DDSDDE holds",
       .fallback = 0,
       .kind = ParameterKind::choice,
       .choices = {"consistent", "continuum", "elastic"}},
      {.name = "shear_order",
       .meaning = "12, 13, 23 or 12, 23, 13",
       .fallback = 0,
       .kind = ParameterKind::choice,
       .choices = {"abaqus", "kratos"}},
      {.name = "tolerance",
       .meaning = "error allowed in a substep",
       .range = positive,
       .fallback = Options{}.tolerance},
      {.name = "stress_unit",
       .unit = "kPa",
       .meaning = "the host's unit of stress: Pa is 0.001, MPa 1000",
       .range = positive,
       .fallback = 1},
      {.name = "pc",
       .unit = "kPa",
       .meaning = "preconsolidation pressure at the start",
       .range = positive,
       .optional = true},
      {.name = "ocr",
       .meaning = "overconsolidation ratio at the start, in place of pc",
       .range = positive,
       .optional = true},
      {.name = "void_ratio",
       .meaning = "void ratio at the start",
       .range = positive,
       .optional = true},
  };
  return table;
}

void Props::read(std::span<const double> props) {
  model = &read_model(props);
  model_number = props[prop::model];

  std::array<double, header_size> header{};
  read_table(header_table(), props, prop::tangent, true, header);
  check_table(header_table(), header, prop::tangent);
  const auto at = [&](std::size_t place) { return header[place - prop::tangent]; };
  tangent = tangents[static_cast<std::size_t>(at(prop::tangent))];
  last_shears_swapped = at(prop::shear_order) == 1;
  tolerance = at(prop::tolerance);
  stress_unit = at(prop::stress_unit);
  initial = {.pc = if_set(at(prop::pc)),
             .ocr = if_set(at(prop::ocr)),
             .void_ratio = if_set(at(prop::void_ratio))};

  values.resize(slot_count(model->parameters));
  const std::size_t known = prop::first_parameter + values.size();
  for (std::size_t i = known; i < props.size(); ++i) {
    if (props[i] == not_given) continue;
    throw InputError("NPROPS", fmt::format("PROPS({}) is {}, but {} has only {} PROPS in this "
                                           "release; fill spare places with {}",
                                           i + 1, props[i], model->name, known, not_given));
  }
  read_table(model->parameters, props, prop::first_parameter, false, values);
  check_table(model->parameters, values, prop::first_parameter);
}

std::vector<double> write_props(std::span<const double> header, const ModelDescription& model,
                                std::span<const double> values) {
  const auto models = all_models();
  const auto place = std::find(models.begin(), models.end(), &model) - models.begin();
  std::vector<double> props{props_version, static_cast<double>(place + 1)};
  for (const auto part : {header, values}) {
    for (const double x : part)
      props.push_back(std::isnan(x) ? not_given : std::min(x, deck_infinity));
  }
  return props;
}

}  // namespace clayplane::umat
