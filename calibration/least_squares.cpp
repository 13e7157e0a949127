#include "calibration/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <unsupported/Eigen/LevenbergMarquardt>

#include "core/lists.hpp"

namespace clayplane::calibration {
namespace {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

double dot(const double* a, const double* b, Eigen::Index size) {
  return std::inner_product(a, a + size, b, 0.0);
}

Trial moved(Trial trial, std::size_t coordinate, double by) {
  trial[coordinate] = std::clamp(trial[coordinate] + by, 0.0, 1.0);
  return trial;
}

/// A side on which more values fail than at the trial says nothing of the slope, and is not used.
Matrix jacobian(const Objective& objective, const Trial& trial, const Residuals& at,
                Differences differences) {
  const std::size_t size = trial.size();
  std::vector<Trial> trials;
  const auto inwards = [&](std::size_t j) {
    return trial[j] < 0.5 ? differences.step : -differences.step;
  };
  trials.reserve(2 * size);
  for (std::size_t j = 0; j < size; ++j) trials.push_back(moved(trial, j, inwards(j)));
  for (std::size_t j = 0; j < size; ++j) trials.push_back(moved(trial, j, -inwards(j)));
  const std::span<const Trial> all = trials;
  std::vector<Residuals> sides = objective(differences.central ? all : all.first(size));
  const auto usable = [&](const Residuals& side) { return side.penalties <= at.penalties; };
  if (!differences.central && !std::ranges::all_of(sides, usable)) {
    extend(sides, objective(all.last(size)));
  }

  Matrix slopes(at.values.size(), size);
  for (std::size_t j = 0; j < size; ++j) {
    const bool first = usable(sides[j]);
    const bool second = size + j < sides.size() && usable(sides[size + j]);
    const std::vector<double>& a = first ? sides[j].values : at.values;
    const std::vector<double>& b = second ? sides[size + j].values : at.values;
    const double run = (first ? trials[j] : trial)[j] - (second ? trials[size + j] : trial)[j];
    double* column = slopes.data() + j * a.size();
    for (std::size_t i = 0; i < a.size(); ++i) column[i] = run == 0 ? 0 : (a[i] - b[i]) / run;
  }
  return slopes;
}

/// Eigen sizes its steps by the length of x, so x is the trial plus 1, which is never short.
Trial trial_of(const Vector& x) {
  Trial trial(x.data(), x.data() + x.size());
  for (double& coordinate : trial) coordinate = std::clamp(coordinate - 1, 0.0, 1.0);
  return trial;
}

/// The variance to give each residual of a run. `leverage` is the number of parameters that the
/// run has paid for. Residuals whose neighbours correlate by r count as (1 - r)/(1 + r) each.
double variance_of(std::span<const double> run, double leverage) {
  const auto count = std::ssize(run);
  const double squares = dot(run.data(), run.data(), count);
  if (squares == 0) return 0;
  const double alike = std::max(dot(run.data(), run.data() + 1, count - 1) / squares, 0.0);
  const auto values = static_cast<double>(count);
  return squares / std::max(values - leverage, 0.5) * std::min((1 + alike) / (1 - alike), values);
}

/// (J'J)^-1, with a ridge that keeps it finite where the residuals say nothing.
Matrix inverse_curvature(const Matrix& slopes) {
  const Eigen::Index size = slopes.cols();
  Matrix curvature(size, size);
  for (Eigen::Index a = 0; a < size; ++a) {
    for (Eigen::Index b = 0; b < size; ++b) {
      curvature(a, b) = dot(&slopes(0, a), &slopes(0, b), slopes.rows());
    }
    curvature(a, a) += 1e-12;
  }
  Eigen::ColPivHouseholderQR<Matrix> factors;
  factors.setThreshold(0).compute(curvature);
  Matrix inverse(size, size);
  for (Eigen::Index a = 0; a < size; ++a) inverse.col(a) = factors.solve(Vector::Unit(size, a));
  return inverse;
}

/// The diagonal of A V A', where A = (J'J)^-1 J' and V holds the residuals' variances.
std::vector<double> variances_of(const Matrix& slopes, const Matrix& inverse, const Residuals& at,
                                 std::span<const std::size_t> run_lengths) {
  const Eigen::Index size = slopes.cols();
  std::vector<double> variances(size);
  Eigen::Index first = 0;
  for (const std::size_t length : run_lengths) {
    std::vector<double> influence(size);
    double leverage = 0;
    for (Eigen::Index i = first; i < first + static_cast<Eigen::Index>(length); ++i) {
      for (Eigen::Index a = 0; a < size; ++a) {
        double pull = 0;
        for (Eigen::Index b = 0; b < size; ++b) pull += inverse(a, b) * slopes(i, b);
        influence[a] += pull * pull;
        leverage += pull * slopes(i, a);
      }
    }
    const double variance = variance_of(std::span(at.values).subspan(first, length), leverage);
    for (Eigen::Index a = 0; a < size; ++a) variances[a] += variance * influence[a];
    first += static_cast<Eigen::Index>(length);
  }
  return variances;
}

}  // namespace

double Residuals::norm() const {
  return std::sqrt(dot(values.data(), values.data(), std::ssize(values)));
}

/// The objective as Eigen's method asks for it.
class Functor : public Eigen::DenseFunctor<double> {
 public:
  Functor(Objective objective, const Trial& start, Residuals at, Differences differences)
      : DenseFunctor(static_cast<int>(start.size()), static_cast<int>(at.values.size())),
        objective_(std::move(objective)),
        differences_(differences),
        trial_(start),
        at_(std::move(at)) {}

  int operator()(const Vector& x, Vector& residuals) {
    visit(x);
    std::copy(at_.values.begin(), at_.values.end(), residuals.data());
    return 0;
  }

  int df(const Vector& x, Matrix& slopes) {
    visit(x);
    slopes = jacobian(objective_, trial_, at_, differences_);
    for (int j = 0; j < inputs(); ++j) {
      double* column = &slopes(0, j);
      const double uphill = dot(column, at_.values.data(), values());
      const bool pushed_out = on_bound(trial_[j]) && (uphill > 0) == (trial_[j] < 0.5);
      if (pushed_out) std::fill_n(column, values(), 0.0);
    }
    return 0;
  }

 private:
  void visit(const Vector& x) {
    Trial trial = trial_of(x);
    if (trial == trial_) return;
    trial_ = std::move(trial);
    at_ = std::move(objective_({&trial_, 1})[0]);
  }

  Objective objective_;
  Differences differences_;
  Trial trial_;  ///< the last one visited
  Residuals at_;
};

struct Descent::State {
  Functor functor;
  Eigen::LevenbergMarquardt<Functor> method{functor};
  Vector x;
  bool ended = false;
};

Descent::Descent(Objective objective, const Trial& start, Differences differences, double gain) {
  Residuals at = std::move(objective({&start, 1})[0]);
  state_.reset(new State{Functor(std::move(objective), start, std::move(at), differences)});
  auto& [functor, method, x, ended] = *state_;
  x.resize(std::ssize(start));
  std::transform(start.begin(), start.end(), x.data(), [](double u) { return u + 1; });
  // The box gives the scale: the first step crosses at most a quarter of it.
  method.setExternalScaling(true);
  method.diag().setOnes(x.size());
  method.setFactor(0.25 / x.norm());
  method.setFtol(gain);
  method.setXtol(0.1 * gain * differences.step + 1e-9);
  ended = method.minimizeInit(x) != Eigen::LevenbergMarquardtSpace::NotStarted;
}

Descent::~Descent() = default;

void Descent::step() {
  auto& [functor, method, x, ended] = *state_;
  if (ended) return;
  ended = method.minimizeOneStep(x) != Eigen::LevenbergMarquardtSpace::Running;
  // The residuals were taken inside the box already.
  std::transform(x.data(), x.data() + x.size(), x.data(),
                 [](double u) { return std::clamp(u, 1.0, 2.0); });
}

bool Descent::ended() const { return state_->ended; }
Trial Descent::trial() const { return trial_of(state_->x); }
double Descent::norm() const { return state_->method.fnorm(); }

std::vector<Sensitivity> sensitivities_at(const Objective& objective, const Trial& trial,
                                          Differences differences,
                                          std::span<const std::size_t> run_lengths) {
  const Residuals at = std::move(objective({&trial, 1})[0]);
  Matrix slopes = jacobian(objective, trial, at, differences);
  const Eigen::Index size = slopes.cols();
  std::vector<Sensitivity> sensitivities(size);
  for (Eigen::Index j = 0; j < size; ++j) {
    sensitivities[j].effect = std::sqrt(dot(&slopes(0, j), &slopes(0, j), slopes.rows()));
    if (on_bound(trial[j])) std::fill_n(&slopes(0, j), slopes.rows(), 0.0);
  }
  const Matrix inverse = inverse_curvature(slopes);
  const std::vector<double> variances = variances_of(slopes, inverse, at, run_lengths);
  for (Eigen::Index j = 0; j < size; ++j) {
    Sensitivity& sensitivity = sensitivities[j];
    sensitivity.error =
        slopes.rows() > size ? std::sqrt(variances[j]) : std::numeric_limits<double>::quiet_NaN();
    sensitivity.own_effect = 1 / std::sqrt(std::abs(inverse(j, j)));
    for (Eigen::Index k = 0; k < size; ++k) {
      const double correlation = inverse(j, k) / std::sqrt(std::abs(inverse(j, j) * inverse(k, k)));
      if (k == j || std::abs(correlation) <= std::abs(sensitivity.correlation)) continue;
      sensitivity.partner = k;
      sensitivity.correlation = correlation;
    }
  }
  return sensitivities;
}

}  // namespace clayplane::calibration
