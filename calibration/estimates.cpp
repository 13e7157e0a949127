#include "calibration/estimates.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

namespace clayplane::calibration {
namespace {

/// Of the critical state line, kPa.
constexpr double reference_pressure = 100;

/// Estimates by name. NaN flows through the formulas wherever something was not measured.
class Tally {
 public:
  void add(const std::string& name, double value) {
    if (std::isfinite(value)) values_[name].push_back(value);
  }

  /// The mean over the tests.
  double operator[](std::string_view name) const {
    const auto found = values_.find(name);
    if (found == values_.end()) return unset;
    const std::vector<double>& values = found->second;
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  }

 private:
  std::map<std::string, std::vector<double>, std::less<>> values_;
};

double or_else(double value, double other) { return std::isnan(value) ? other : value; }

/// NaN if there is no such number.
double number_in(const Settings& settings, std::string_view name) {
  const auto found = settings.find(name);
  const double* number = found == settings.end() ? nullptr : std::get_if<double>(&found->second);
  return number != nullptr ? *number : unset;
}

/// One test, and what trial values say of the state in which its readings begin.
struct Evidence {
  std::size_t index;
  const Replay* replay;
  Settings parameters;
  double p = unset;
  double e = unset;
};

Evidence evidence_of(const Problem& problem, std::size_t test, std::span<const double> values,
                     const Laboratory& laboratory) {
  const Replay& replay = problem.tests[test];
  Evidence evidence{test, &replay, problem.material.parameters()};
  for (const auto& [name, value] : replay.test().material) evidence.parameters[name] = value;
  try {
    Specimen specimen = specimen_for(problem, test, values);
    const Rows rows = replay.computed(run_specimens(problem, test, laboratory, {&specimen, 1})[0]);
    if (rows.size() > 0) {
      evidence.p = rows[0][column::p];
      evidence.e = rows[0][column::e];
    }
  } catch (const InputError&) {
    evidence.e = replay.test().initial.void_ratio.value_or(unset);
  }
  if (!replay.measured("e").empty()) evidence.e = or_else(replay.measured("e")[0], evidence.e);
  return evidence;
}

/// The void ratio at each point, measured or from the volume change.
std::vector<double> void_ratios(const Evidence& evidence) {
  const Replay& replay = *evidence.replay;
  const Stage& stage = replay.stages()->back();
  std::span<const double> strains = replay.measured("eps_v");
  if (strains.empty() && stage.test == TestKind::oedometer) strains = replay.measured("eps_11");
  std::vector<double> e(replay.points(), unset);
  for (std::size_t i = 0; i < e.size(); ++i) {
    if (stage.drainage == Drainage::undrained) {
      e[i] = evidence.e;
    } else if (!replay.measured("e").empty()) {
      e[i] = replay.measured("e")[i];
    } else if (!strains.empty()) {
      e[i] = evidence.e - (1 + evidence.e) * strains[i];
    }
  }
  return e;
}

/// e = at_1_kpa - slope ln(stress).
struct Line {
  double slope = unset;
  double at_1_kpa = unset;
};

Line line_through(const std::vector<std::size_t>& points, std::span<const double> stress,
                  std::span<const double> e) {
  const auto count = static_cast<double>(points.size());
  double x_mean = 0;
  double e_mean = 0;
  for (const std::size_t i : points) {
    x_mean += std::log(stress[i]) / count;
    e_mean += e[i] / count;
  }
  double xx = 0;
  double xe = 0;
  for (const std::size_t i : points) {
    const double x = std::log(stress[i]) - x_mean;
    xx += x * x;
    xe += x * e[i];
  }
  const double slope = points.size() > 1 ? -xe / xx : unset;
  return {slope, e_mean + slope * x_mean};
}

/// lambda from the upper half of first loading, kappa from the first unloading, and the
/// overconsolidation from where the two lines meet.
void read_compression(const Evidence& evidence, Tally& shared, Tally& own) {
  const std::string& control = evidence.replay->test().control[0];
  if (control != "p" && !control.starts_with("sigma")) return;
  const std::span<const double> stress = evidence.replay->measured(control);
  const std::vector<double> e = void_ratios(evidence);
  const double half_way = std::sqrt(stress[0] * *std::max_element(stress.begin(), stress.end()));
  std::vector<std::size_t> virgin;
  std::vector<std::size_t> swelling;
  double largest = 0;
  for (std::size_t i = 0; i < stress.size(); ++i) {
    if (stress[i] > largest && stress[i] >= half_way && !std::isnan(e[i])) virgin.push_back(i);
    largest = std::max(largest, stress[i]);
    if (i > 0 && stress[i] < stress[i - 1] && (swelling.empty() || swelling.back() == i - 1)) {
      if (swelling.empty()) swelling.push_back(i - 1);
      swelling.push_back(i);
    }
  }
  const Line normal = line_through(virgin, stress, e);
  const double kappa = line_through(swelling, stress, e).slope;
  shared.add("lambda", normal.slope);
  shared.add("kappa", kappa);
  shared.add("ks", kappa / (1 + evidence.e));
  shared.add("chi", (1 + evidence.e) / (normal.slope - kappa));

  const double under_line = normal.at_1_kpa - normal.slope * std::log(stress[0]) - e[0];
  const double ocr = std::max(std::exp(under_line / (normal.slope - kappa)), 1.0);
  own.add("initial.ocr", ocr);
  own.add("initial.pc", ocr * evidence.p);
  shared.add("initial.pc", ocr * evidence.p);
  if (evidence.replay->stages()->back().test == TestKind::isotropic) {
    shared.add("normal_line", normal.at_1_kpa);
  }
}

/// The mean over the last tenth of the points.
double at_end(std::span<const double> values) {
  Tally tally;
  for (const double value : values.last(std::min(values.size() / 10 + 1, values.size())))
    tally.add("", value);
  return tally[""];
}

/// Takes the end of a triaxial test for its critical state.
void read_critical_state(const Evidence& evidence, double lambda, double kappa, Tally& shared) {
  const Replay& replay = *evidence.replay;
  const MeasuredTest& test = replay.test();
  const std::optional<Drainage> drainage = test.stages.back().drainage;
  const double q =
      std::abs(or_else(at_end(replay.measured("deviator")), at_end(replay.measured("q"))));
  const bool extension =
      at_end(replay.measured("eps_11")) < 0 || at_end(replay.measured("deviator")) < 0;
  const double sense = extension ? -1 : 1;
  const double start_deviator = test.initial.stress[0] - test.initial.stress[2];
  const double u = drainage == Drainage::undrained ? at_end(replay.measured("u")) : 0;
  const double rise = drainage == Drainage::constant_p ? 0 : (sense * q - start_deviator) / 3;
  const double p = or_else(at_end(replay.measured("p")), evidence.p + rise - u);

  const double sine = 3 * q / (6 * p + sense * q);
  shared.add("phi", std::asin(sine) * 180 / std::numbers::pi);
  shared.add("M", q / p);
  shared.add("e_cr", at_end(void_ratios(evidence)) + lambda * std::log(p / reference_pressure));
  if (drainage == Drainage::undrained && test.stages.size() == 1) {
    // Eq. 12 of Gao et al.: p_f/p_i = (OCR alpha/2)^((lambda - kappa)/lambda).
    const double ocr =
        test.initial.pc ? *test.initial.pc / evidence.p : test.initial.ocr.value_or(1);
    shared.add("alpha", 2 / ocr * std::pow(p / evidence.p, lambda / (lambda - kappa)));
  }
}

/// A 0 at the end of a name marks the value without cement, or at the reference pressure.
std::string_view stem_of(std::string_view name) {
  return name == "kappa0" || name == "phi0" || name == "e_cr0" ? name.substr(0, name.size() - 1)
                                                               : name;
}

std::vector<double> estimates_from(const Problem& problem, std::span<const double> values) {
  const Laboratory laboratory(problem.options);
  std::vector<Evidence> evidence;
  for (std::size_t test = 0; test < problem.tests.size(); ++test) {
    if (problem.tests[test].test().validation) continue;
    evidence.push_back(evidence_of(problem, test, values, laboratory));
    // Bonds hide the slopes and the critical state of the clay itself.
    if (number_in(evidence.back().parameters, "cement") > 0) evidence.pop_back();
  }

  Tally shared;
  std::vector<Tally> own(problem.tests.size());
  for (const Evidence& one : evidence) {
    if (is_compression(one.replay->stages()->back().test))
      read_compression(one, shared, own[one.index]);
  }
  // A value that the user holds counts before its estimate.
  const Settings given = problem.material.parameters();
  const auto best_known = [&](std::string_view name) {
    const bool free =
        std::any_of(problem.unknowns.begin(), problem.unknowns.end(),
                    [&](const Unknown& unknown) { return stem_of(unknown.name) == name; });
    const double value = or_else(number_in(given, name), number_in(given, std::string(name) + "0"));
    return free ? or_else(shared[name], value) : or_else(value, shared[name]);
  };
  const double lambda = best_known("lambda");
  for (const Evidence& one : evidence) {
    if (one.replay->stages()->back().test != TestKind::triaxial) continue;
    read_critical_state(one, lambda, best_known("kappa"), shared);
  }
  // Where a model names a pressure on the normal compression line, the void ratio there.
  for (const auto& [void_ratio, pressure] : {std::pair{"gamma", "p_ref"}, {"e0", "s_pi0"}}) {
    shared.add(void_ratio,
               shared["normal_line"] - shared["lambda"] * std::log(number_in(given, pressure)));
  }

  std::vector<double> estimates;
  for (const Unknown& unknown : problem.unknowns) {
    const Tally& tally = unknown.test && unknown.is_initial() ? own[*unknown.test] : shared;
    estimates.push_back(tally[stem_of(unknown.name)]);
  }
  return estimates;
}

}  // namespace

std::vector<double> direct_estimates(const Problem& problem) {
  // A void ratio that was not measured comes from the model, and a poor start gives a poor one.
  // The second reading takes it from the first estimates.
  Point point = starting_point(problem.unknowns);
  const std::vector<double> first = estimates_from(problem, values_at(problem.unknowns, point));
  for (std::size_t j = 0; j < point.size(); ++j) {
    point[j] = or_else(problem.unknowns[j].coordinate_of(first[j]), point[j]);
  }
  std::vector<double> second = estimates_from(problem, values_at(problem.unknowns, point));
  std::transform(second.begin(), second.end(), first.begin(), second.begin(), or_else);
  return second;
}

}  // namespace clayplane::calibration
