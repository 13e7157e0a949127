#pragma once

#include "core/model.hpp"

namespace clayplane::multiplane {

ParameterTable parameter_table();
std::vector<Preset> presets();

}  // namespace clayplane::multiplane
