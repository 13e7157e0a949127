#pragma once

#include "io/case/document.hpp"
#include "lab/figure_options.hpp"

namespace clayplane {

/// The keys `diagram`, `chart` and `panel_size` of [output]. Throws LocatedError.
FigureOptions read_figure_options(const Node& output);

}  // namespace clayplane
