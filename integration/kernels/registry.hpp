// The only place that knows the models by name.
#pragma once

#include <span>
#include <string_view>

#include "core/model.hpp"
#include "integration/stepper.hpp"

namespace clayplane {

std::span<const ModelDescription* const> all_models();

/// Throws InputError with the nearest name.
const ModelDescription& find_model(std::string_view name);

/// `isa` must be one of available_isas().
const Kernel& find_kernel(const ModelDescription& model, Isa isa);

}  // namespace clayplane
