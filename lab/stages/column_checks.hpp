// Checks of a column's name and of a value for it. Each throws InputError with the field given.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/model.hpp"

namespace clayplane::lab {

/// The column that a key names, from eps_11 to `last`. A refusal may suggest one of `also`.
std::size_t place_of(const std::string& field, std::string_view key, const ModelDescription& model,
                     std::size_t last = SIZE_MAX, const std::vector<std::string_view>& also = {});

/// For a value to reach and for a change alike.
void check_size(const std::string& field, std::string_view key, std::size_t place, double value);

/// For a value to reach.
void check_value(const std::string& field, std::string_view key, std::size_t place, double value);

}  // namespace clayplane::lab
