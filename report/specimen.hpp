// What the report keeps of one specimen, and which charts suit its test.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "lab/result.hpp"
#include "lab/stages/stage.hpp"
#include "report/charts/quantities.hpp"

namespace clayplane::report {

/// The part of a test that the charts are about. Stages before it only prepare the specimen: they
/// consolidate it before it is sheared, or shear it before the stresses are turned.
struct Loading {
  TestKind test = TestKind::triaxial;
  LoadedPair pair;
  std::size_t first_stage = 1;
  bool cyclic = false;
};

/// Values by column, and in each by row.
using ColumnValues = std::vector<std::vector<double>>;

struct ReportedSpecimen {
  std::size_t number = 0;
  std::string label;
  figures::Style style;
  std::vector<Value> varied;
  const ModelDescription* model = nullptr;
  std::string status;
  std::string ending;  ///< why it ended early; empty if it finished
  double peak_q = 0;
  std::vector<double> end;
  std::size_t cycle_count = 0;

  Loading loading;
  /// By `column` and `derived`. Strains count from the row `start`.
  ColumnValues curve = ColumnValues(derived::count);
  ColumnValues variables;  ///< by the model's outputs
  std::size_t start = 0;   ///< the row in which the preparation ends
  ColumnValues cycles;     ///< by `cycle_column`, with the cycles of all stages counted on

  [[nodiscard]] std::size_t rows() const { return curve[column::stage].size(); }
  /// A column from the row `start` on.
  [[nodiscard]] std::span<const double> loaded(std::size_t place) const;
};

/// Everything but `number`, `label`, `style` and `varied`, with every row.
ReportedSpecimen reported_specimen(std::span<const Stage> stages, const SpecimenResult& result);

/// Cuts the curve and the cycles down to about `rows` rows each, keeping the envelope.
void thin(ReportedSpecimen& specimen, std::size_t rows);
/// Frees the columns that no band is drawn from.
void keep_only_bands(ReportedSpecimen& specimen);

/// The angle or a common column in a snapshot, as the unthinned specimen counts it.
double value_in(const Snapshot& snapshot, std::size_t place, const ReportedSpecimen& specimen,
                const SpecimenResult& result);

/// One chart of two columns.
struct CurveAxes {
  std::string name;  ///< for its file
  std::size_t x = 0;
  std::size_t y = 0;
  bool log_x = false;

  /// A path between stresses or void ratio also shows the preparation.
  [[nodiscard]] bool shows_preparation() const;
};

/// The charts for one or more specimens, after the test of the first. The main one comes first.
std::vector<CurveAxes> usual_axes(std::span<const ReportedSpecimen> specimens);

/// q, or the signed deviator if some specimen is taken into extension.
std::size_t shear_stress_of(std::span<const ReportedSpecimen> specimens);

/// The pore pressure, the volumetric strain or both: whichever changes.
std::vector<std::size_t> responses_of(std::span<const ReportedSpecimen> specimens);

/// The column against which time passes best: the loaded strain, or the angle of a rotation.
std::size_t progress_of(const ReportedSpecimen& specimen);

/// As curve_quantity(), but a strain that does not count from the first row is called a change.
Quantity quantity_in(const ReportedSpecimen& specimen, std::size_t place);

}  // namespace clayplane::report
