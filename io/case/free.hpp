// The keys `free` and `bounds` of a fit case.
#pragma once

#include <vector>

#include "calibration/problem.hpp"
#include "io/case/sections.hpp"

namespace clayplane {

/// [material], in which a parameter that `fit` (may be null) frees needs no value, and over which
/// `constants` are laid.
Material read_starting_material(const Node& table, const Node* fit, const Settings& constants,
                                InputFiles& files);

/// The unknowns of [fit], which may be null, and of each of `tests`. The problem has its material
/// and its tests.
std::vector<calibration::Unknown> read_unknowns(const Node* fit, std::span<const Node> tests,
                                                const calibration::Problem& problem);

}  // namespace clayplane
