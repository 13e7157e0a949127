#include "report/diagrams/diagrams.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace clayplane::report {
namespace {

struct Recipe {
  std::string_view name;
  std::string_view needs;
  Measure abscissa;
  ReportFigure (*draw)(std::span<const Sweep>, const RunSetup&);
};

Recipe recipe_of(Diagram diagram, const RunSetup& setup) {
  switch (diagram) {
    case Diagram::strength_rose: {
      const std::optional<std::size_t> key = angle_key(setup);
      return {"strength_rose",
              "shear tests with material.bedding or a stage's angle varied, in degrees",
              key ? varied_number(*key) : [](const PlottedSpecimen&) { return unset; },
              strength_rose};
    }
    case Diagram::failure_envelope:
      return {"failure_envelope", "tests that shear with their principal stresses along the axes",
              lode_angle_at_peak, failure_envelope};
    case Diagram::strain_response:
      return {"strain_response", "probes that change sigma_22 and sigma_33 equally", probe_angle,
              strain_response};
    case Diagram::shansep: return {"shansep", "undrained shear tests", ocr_of_undrained, shansep};
    case Diagram::mohr_circles:
      return {"mohr_circles", "shear tests without cycles", pressure_before_shear, mohr_circles};
    case Diagram::cyclic_strength:
      return {"cyclic_strength", "cycles of the deviator or of a shear stress", cyclic_stress_ratio,
              cyclic_strength};
    case Diagram::modulus_reduction:
      return {"modulus_reduction", "shear tests that complete a cycle", strain_amplitude,
              modulus_reduction};
  }
  throw std::logic_error("a diagram has no recipe");
}

/// What a reader must know of the specimens behind a diagram.
void warn_of_specimens(Diagram diagram, std::string_view name, std::span<const Sweep> sweeps,
                       std::size_t all, std::vector<std::string>& warnings) {
  std::size_t used = 0;
  std::size_t early = 0;
  for (const Sweep& sweep : sweeps) {
    used += sweep.specimens.size();
    for (const PlottedSpecimen& specimen : sweep.specimens)
      early += specimen.ending.empty() ? 0 : 1;
  }
  if (used < all) {
    warnings.push_back(fmt::format("The diagram {} has no point for {} of the {} specimens.", name,
                                   all - used, all));
  }
  if (early > 0 && diagram != Diagram::cyclic_strength) {
    warnings.push_back(fmt::format(
        "In the diagram {}, {} of the specimens ended early and count with what they reached.",
        name, early));
  }
}

}  // namespace

ReportFigures diagram_figures(const Specimens& specimens, const RunSetup& setup,
                              std::vector<std::string>& warnings) {
  ReportFigures figures;
  for (const Diagram diagram : setup.figures.diagrams) {
    const Recipe recipe = recipe_of(diagram, setup);
    const std::vector<Sweep> sweeps = sweeps_of(specimens, setup, [&](const PlottedSpecimen& one) {
      return one.shear.start.empty() ? unset : recipe.abscissa(one);
    });
    if (sweeps.empty()) {
      warnings.push_back(
          fmt::format("The diagram {} is left out: it needs {}.", recipe.name, recipe.needs));
    } else if (sweeps.size() > most_sweeps) {
      warnings.push_back(
          fmt::format("The diagram {} is left out: it would have {} curves, and the limit is {}.",
                      recipe.name, sweeps.size(), most_sweeps));
    } else {
      warn_of_specimens(diagram, recipe.name, sweeps, specimens.size(), warnings);
      ReportFigure& figure = figures.emplace_back(recipe.draw(sweeps, setup));
      figure.topic = Topic::diagrams;
      figure.name = recipe.name;
    }
  }
  return figures;
}

std::string with_label(const Sweep& sweep, const std::string& remark) {
  return sweep.label.empty() ? remark : sweep.label + ": " + remark;
}

std::vector<std::string> table_row(const Sweep& sweep, std::vector<std::string> cells) {
  cells.insert(cells.begin(), sweep.label.empty() ? "all" : sweep.label);
  return cells;
}

}  // namespace clayplane::report
