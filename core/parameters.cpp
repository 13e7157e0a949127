#include "core/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "clayplane/error.hpp"
#include "core/angles.hpp"
#include "core/lists.hpp"
#include "core/names.hpp"

namespace clayplane {
namespace {

struct Row {
  const ParameterInfo& info;
  std::size_t slot;
};

Row row_of(const ParameterTable& table, std::string_view name) {
  std::size_t slot = 0;
  for (const ParameterInfo& info : table) {
    if (info.name == name) return {info, slot};
    slot += info.slots();
  }
  throw InputError(std::string(name), unknown_name("parameter", name, names_of(table)));
}

[[noreturn]] void refuse(const ParameterInfo& info, std::string_view cause) {
  throw InputError(std::string(info.name), fmt::format("{} {}", info.name, cause));
}

template <class Wanted>
const Wanted& expect(const ParameterInfo& info, const Value& value, std::string_view wanted) {
  const auto* found = std::get_if<Wanted>(&value);
  if (found == nullptr) refuse(info, fmt::format("must be {}", wanted));
  return *found;
}

double choice_index(const ParameterInfo& info, const Value& value) {
  const auto& word =
      expect<std::string>(info, value, fmt::format("one of: {}", joined(info.choices, ", ")));
  const auto found = std::find_if(info.choices.begin(), info.choices.end(),
                                  [&](std::string_view choice) { return same_word(choice, word); });
  if (found == info.choices.end()) {
    throw InputError(std::string(info.name), unknown_name(info.name, word, info.choices));
  }
  return static_cast<double>(found - info.choices.begin());
}

/// Exact at right angles, so that 180 degrees is still symmetric about axis 1.
Vector3 direction_at(double degrees) {
  int quarters = 0;
  const double rest = std::remquo(degrees, 90.0, &quarters) * radians_per_degree;
  Vector3 direction{std::cos(rest), std::sin(rest), 0};
  for (int turn = 0; turn < (quarters & 3); ++turn) direction = {0 - direction[1], direction[0], 0};
  return direction;
}

Vector3 direction_from(const ParameterInfo& info, const Value& value) {
  const double* degrees = std::get_if<double>(&value);
  if (degrees != nullptr && std::isfinite(*degrees)) return direction_at(*degrees);
  return expect<Vector3>(info, value, "a list of three numbers, or an angle in degrees");
}

void check_range(const ParameterInfo& info, std::span<const double> slots) {
  const double x = slots[0];
  if (info.kind == ParameterKind::direction) {
    const double length = std::hypot(x, slots[1], slots[2]);
    if (!std::isfinite(length) || length == 0) refuse(info, "must be three numbers, not all zero");
  } else if (std::isnan(x)) {
    if (!info.optional) refuse(info, fmt::format("is missing ({})", info.meaning));
  } else if (info.kind != ParameterKind::number && x != std::floor(x)) {
    refuse(info, fmt::format("is {} but must be a whole number", x));
  } else if (info.kind == ParameterKind::choice) {
    if (x < 0 || x >= static_cast<double>(info.choices.size())) {
      refuse(info,
             fmt::format("is {} but must count from 0 among: {}", x, joined(info.choices, ", ")));
    }
  } else if (!info.range.holds(x)) {
    refuse(info, fmt::format("is {} but must be {}{}{}", x, info.range.text(),
                             info.unit.empty() ? "" : " ", info.unit));
  }
}

}  // namespace

std::string Range::text() const {
  if (low_allowed && high_allowed && !std::isinf(high))
    return fmt::format("from {:g} to {:g}", low, high);
  const std::string lower = fmt::format("{} {:g}", low_allowed ? "at least" : "above", low);
  const std::string upper = fmt::format("{} {:g}", high_allowed ? "at most" : "below", high);
  if (std::isinf(low) && std::isinf(high)) return "finite";
  if (std::isinf(high)) return high_allowed ? lower + ", or inf" : lower;
  return std::isinf(low) ? upper : lower + " and " + upper;
}

std::size_t slot_count(const ParameterTable& table) {
  std::size_t count = 0;
  for (const ParameterInfo& info : table) count += info.slots();
  return count;
}

const ParameterInfo* find_parameter(const ParameterTable& table, std::string_view name) {
  const auto found = std::find_if(table.begin(), table.end(),
                                  [&](const ParameterInfo& info) { return info.name == name; });
  return found == table.end() ? nullptr : &*found;
}

std::vector<double> default_values(const ParameterTable& table) {
  std::vector<double> values;
  for (const ParameterInfo& info : table) {
    if (info.kind == ParameterKind::direction) {
      values.insert(values.end(), {1, 0, 0});
    } else {
      values.push_back(info.fallback);
    }
  }
  return values;
}

void assign(const ParameterTable& table, std::span<double> values, std::string_view name,
            const Value& value) {
  const auto [info, slot] = row_of(table, name);
  if (info.kind == ParameterKind::direction) {
    const Vector3 direction = direction_from(info, value);
    std::copy(direction.begin(), direction.end(), &values[slot]);
  } else if (info.kind == ParameterKind::choice) {
    values[slot] = choice_index(info, value);
  } else {
    values[slot] = expect<double>(info, value, "a number");
    if (std::isnan(values[slot])) refuse(info, "is NaN but must be a number");
  }
}

void check_ranges(const ParameterTable& table, std::span<const double> values) {
  for (const ParameterInfo& info : table) {
    check_range(info, values);
    values = values.subspan(info.slots());
  }
}

Settings to_settings(const ParameterTable& table, std::span<const double> values) {
  Settings settings;
  for (const ParameterInfo& info : table) {
    if (info.kind == ParameterKind::direction) {
      settings.emplace(info.name, Vector3{values[0], values[1], values[2]});
    } else if (info.kind == ParameterKind::choice) {
      settings.emplace(info.name, std::string(info.choices[static_cast<std::size_t>(values[0])]));
    } else if (!std::isnan(values[0])) {
      settings.emplace(info.name, values[0]);
    }
    values = values.subspan(info.slots());
  }
  return settings;
}

double Parameters::operator[](std::string_view name) const {
  return values_[row_of(*table_, name).slot];
}

double Parameters::operator[](ParameterRole role) const {
  double value = unset;
  std::size_t slot = 0;
  for (const ParameterInfo& info : *table_) {
    if (info.role == role && !std::isnan(values_[slot])) value = values_[slot];
    slot += info.slots();
  }
  return value;
}

bool Parameters::has(std::string_view name) const { return !std::isnan((*this)[name]); }

std::string_view Parameters::choice(std::string_view name) const {
  const auto [info, slot] = row_of(*table_, name);
  return info.choices[static_cast<std::size_t>(values_[slot])];
}

Vector3 Parameters::direction(std::string_view name) const {
  const double* d = &values_[row_of(*table_, name).slot];
  const double length = std::hypot(d[0], d[1], d[2]);
  return {d[0] / length, d[1] / length, d[2] / length};
}

}  // namespace clayplane
