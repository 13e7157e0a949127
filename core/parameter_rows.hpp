// Builds the rows of a parameter table, and holds the rows that several models share.
#pragma once

#include <string_view>

#include "core/parameters.hpp"

namespace clayplane {

ParameterInfo number_row(std::string_view name, std::string_view symbol, std::string_view unit,
                         std::string_view meaning, Range range, Range fit = {},
                         double fallback = unset);
ParameterInfo optional_row(ParameterInfo row);
ParameterInfo integer_row(ParameterInfo row);
ParameterInfo with_role(ParameterRole role, ParameterInfo row);

ParameterInfo lambda_parameter();
ParameterInfo kappa_parameter();
ParameterInfo poisson_parameter(double fallback);
/// M, for a model without Lode dependence.
ParameterInfo slope_parameter();
/// phi, for a model with it.
ParameterInfo friction_parameter();
/// An optional e0, for specimens whose initial state gives no void ratio.
ParameterInfo void_ratio_parameter(std::string_view meaning);
ParameterInfo bedding_parameter(std::string_view meaning);

/// ModelDescription::is_axisymmetric for a model whose only direction is its bedding.
bool bedding_is_axial(const Parameters& parameters);

}  // namespace clayplane
