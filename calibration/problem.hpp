// What is to be fitted, and the residuals of its tests for trial values of the unknowns.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "calibration/prepared_test.hpp"
#include "calibration/unknown.hpp"
#include "lab/laboratory.hpp"

namespace clayplane::calibration {

inline constexpr std::size_t most_tests = 200;
inline constexpr std::size_t most_strengths = 1000;  ///< in tables, besides those tests
inline constexpr std::size_t most_unknowns = 60;

struct Problem {
  Material material;
  std::vector<PreparedTest> tests;
  std::vector<Unknown> unknowns;
  LabOptions options;
  std::size_t effort = 1;  ///< multiplies the work of the search
};

/// Whether a test takes its value from that unknown. What a test states itself, it keeps.
bool applies(const Problem& problem, std::size_t unknown, std::size_t test);

/// ParameterRole::none for a name that is no parameter.
ParameterRole role_of(const Problem& problem, std::string_view name);

/// Whether a test takes its void ratio from its readings. It does unless the test states one, or
/// one of its unknowns is there to find it.
bool has_void_ratio_from_file(const Problem& problem, std::size_t test);

/// The material with the unknowns that all tests share. Throws InputError.
Material shared_material(const Problem& problem, std::span<const double> values);

/// Throws InputError if the values contradict each other.
Specimen specimen_for(const Problem& problem, std::size_t test, std::span<const double> values);

/// Runs specimens of one test. One that starts beyond a fitted pc is normally consolidated, so
/// that one pc can serve tests below and above it. The specimens are left as they were started.
std::vector<SpecimenResult> run_specimens(const Problem& problem, std::size_t test,
                                          const Laboratory& laboratory,
                                          std::span<Specimen> specimens);

/// Computed less measured over the quantity's scale. A point that the specimen did not reach is
/// compared with its last one and counts half the scale more, so that going further always pays.
std::vector<double> relative_errors(const PreparedTest& test, const ComparedQuantity& quantity,
                                    const Rows& computed);

/// ln(computed/measured), since strengths span decades; with the same penalty if the specimen
/// stopped short of its peak.
double strength_error(const Strength& strength, const SpecimenResult& result);

class TrialResiduals {
 public:
  TrialResiduals(const Problem& problem, double tolerance);

  /// Weighted so that their norm is the root mean square of the fitted tests' misfits.
  [[nodiscard]] std::vector<Residuals> operator()(std::span<const Trial> trials) const;

  /// The lengths of the runs in which the residuals come: one for each compared quantity of a
  /// curve, then one for all strengths.
  [[nodiscard]] std::vector<std::size_t> run_lengths() const;

 private:
  void add_residuals(std::size_t test, const SpecimenResult* result, const Trial& trial,
                     Residuals& residuals) const;

  const Problem* problem_;
  Laboratory laboratory_;
  std::vector<std::size_t> fitted_;  ///< the tests that are not kept out, curves first
  double total_weight_ = 0;
  Trial start_;
};

}  // namespace clayplane::calibration
