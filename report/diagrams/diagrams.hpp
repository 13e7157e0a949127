// The standard diagrams of soil testing, in which each specimen is one point.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "report/charts/report_figures.hpp"
#include "report/charts/sweep.hpp"

namespace clayplane::report {

/// Those that the case asks for. One that the tests do not allow is left out with a warning.
ReportFigures diagram_figures(const Specimens& specimens, const RunSetup& setup,
                              std::vector<std::string>& warnings);

// Each diagram has an abscissa, which is NaN for a specimen that it cannot use, and a drawing of
// the sweeps along that. The abscissa is asked only of specimens that were sheared.

/// The last key of [vary] that is a bedding or a stage's angle.
std::optional<std::size_t> angle_key(const RunSetup& setup);
ReportFigure strength_rose(std::span<const Sweep> sweeps, const RunSetup& setup);

/// Of the stress at the peak in the deviatoric plane, from 0 to 360 degrees.
double lode_angle_at_peak(const PlottedSpecimen& specimen);
ReportFigure failure_envelope(std::span<const Sweep> sweeps, const RunSetup& setup);

/// Of the change of stress in the plane of sqrt(2) sigma_33 and sigma_11, from 0 to 360 degrees.
double probe_angle(const PlottedSpecimen& specimen);
ReportFigure strain_response(std::span<const Sweep> sweeps, const RunSetup& setup);

double ocr_of_undrained(const PlottedSpecimen& specimen);
ReportFigure shansep(std::span<const Sweep> sweeps, const RunSetup& setup);

double pressure_before_shear(const PlottedSpecimen& specimen);
ReportFigure mohr_circles(std::span<const Sweep> sweeps, const RunSetup& setup);

/// The amplitude of the shear stress over sigma_11 before the cycles.
double cyclic_stress_ratio(const PlottedSpecimen& specimen);
ReportFigure cyclic_strength(std::span<const Sweep> sweeps, const RunSetup& setup);

double strain_amplitude(const PlottedSpecimen& specimen);
ReportFigure modulus_reduction(std::span<const Sweep> sweeps, const RunSetup& setup);

/// A sweep's label before a remark, such as "cement = 9 %: m = 0.8".
std::string with_label(const Sweep& sweep, const std::string& remark);

/// The label of a sweep, then `cells`.
std::vector<std::string> table_row(const Sweep& sweep, std::vector<std::string> cells);

}  // namespace clayplane::report
