#include "lab/driver/legs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/angles.hpp"

namespace clayplane::lab {
namespace {

using Kind = Steering::Kind;

/// Stress turns in chords of at most this many degrees, which stay within 2e-6 q of the circle.
constexpr double longest_chord = 0.1;
/// A watched value is looked at after this much strain at the latest, and then ever less often.
constexpr double first_search_strain = 1e-4;

double sign(double x) { return x < 0 ? -1 : 1; }

/// The row with its stress turned about axis 3, from axis 1 towards axis 2.
CommonRow with_stress_turned(CommonRow row, double radians) {
  const double c = std::cos(radians);
  const double s = std::sin(radians);
  put_tensor(&row[column::sigma_11], rotated({c, -s, 0, s, c, 0, 0, 0, 1}, stress_of(row)));
  return row;
}

/// Whether a change in a constraint's value is no more than the rounding of earlier steps.
bool is_negligible(const Control& control, std::size_t constraint, double change, double p) {
  const auto weights = std::span(control.stress).subspan(6 * constraint, 6);
  const bool on_stress = std::ranges::any_of(weights, [](double weight) { return weight != 0; });
  return std::abs(change) <= (on_stress ? 1e-11 * p : 1e-14);
}

}  // namespace

StagePlan::StagePlan(const Stage& checked, const ModelDescription& model)
    : stage(&checked), apparatus(checked), layout(layout_of(checked)), pair(loaded_pair(checked)) {
  const std::size_t load = checked.test == TestKind::isotropic ? column::p : column::sigma_11;
  const auto goal = [&](const std::string& key, double value) {
    Goal made{.place = find_column(model, key).value_or(load), .value = value};
    made.is_ocr = key == "ocr";
    if (made.is_ocr) made.place = load;
    watches_outputs = watches_outputs || made.place >= column::common_count;
    if (key == "eta") made.place = eta_place;
    if (follows_path(checked.test)) made.steering = apparatus.steering(made.place);
    return made;
  };
  for (const Target& target : targets_of(checked)) {
    if (target.key == "double_amplitude") {
      double_amplitude = target.value;
    } else {
      until.push_back(goal(target.key, target.value));
    }
  }
  std::ranges::sort(until, {}, [](const Goal& g) { return std::pair(g.place, g.is_ocr); });
  if (checked.cycle) {
    moved.push_back(goal(checked.cycle->key, 0));
  } else if (checked.history) {
    for (const std::string& key : checked.history->keys) moved.push_back(goal(key, 0));
  } else {
    for (const Target& change : changes_of(checked))
      moved.push_back(goal(change.key, change.value));
  }
  const auto is_bounded = [&](const Goal& g) {
    return follows_path(checked.test) ? g.steering.kind == Kind::by_strain : is_strain(g.place);
  };
  has_strain_limit = checked.test == TestKind::rotation ||
                     (layout.legs > 1 && !std::ranges::all_of(moved, is_bounded));
}

void LegPlanner::begin(const StagePlan& plan, std::span<const double> row, double largest_load) {
  plan_ = &plan;
  largest_load_ = largest_load;
  approached_ = !has_approach(*plan.stage);
  leg_ = {};
  legs_made_ = 0;
  last_direction_ = 0;

  // Of several keys only a strain can be steered to: steering to a stress could fail at a peak
  // that another key lies behind.
  steered_ = nullptr;
  if (plan.moved.empty() && follows_path(plan.stage->test)) {
    const auto found = std::ranges::find_if(plan.until, [&](const Goal& goal) {
      const Kind kind = goal.steering.kind;
      return kind == Kind::by_strain || (plan.until.size() == 1 && kind != Kind::by_search);
    });
    if (found != plan.until.end()) steered_ = &*found;
  }
  start_from(row);
}

/// Strains count from this row, and what the test holds keeps its value there.
void LegPlanner::start_from(std::span<const double> row) {
  origin_ = common_part(row);
  watches_.clear();
  for (const Goal& goal : plan_->until) {
    if (&goal != steered_) watches_.emplace_back(goal.place, value_of(goal), origin_, row);
  }
}

double LegPlanner::value_of(const Goal& goal) const {
  return goal.is_ocr ? largest_load_ / goal.value : goal.value;
}

double LegPlanner::cycle_value() const {
  const Stage& stage = *plan_->stage;
  const double growth = stage.growth ? (*stage.growth)[half()] : 0;
  return (stage.cycle ? stage.cycle->values[half()] : 0) +
         growth * static_cast<double>(leg_.cycle - 1);
}

bool LegPlanner::next(std::span<const double> row) {
  const Stage& stage = *plan_->stage;
  const StageLayout& layout = plan_->layout;
  if (leg_.is_approach && starts_isotropic(stage)) start_from(row);
  leg_ = {};
  strain_at_turn_ = row[plan_->pair.strain];
  if (!std::exchange(approached_, true) && make_approach(row)) return true;
  if (legs_made_ == layout.legs) return false;

  ++legs_made_;
  leg_.cycle = stage.cycle ? (legs_made_ + 1) / 2 : 0;
  leg_.rows = !stage.cycle || layout.keeps_all_rows(leg_.cycle) ? layout.rows : 1;
  if (stage.test == TestKind::rotation) {
    const double angle = stage.angle.value_or(0);
    hold(plan_->apparatus.by_strain, row);
    leg_.turn = angle * radians_per_degree;
    const double chord = longest_chord / std::max(std::abs(angle), longest_chord);
    leg_.limits = {chord, chord};
  } else if (!follows_path(stage.test)) {
    make_component_leg(row);
  } else if (plan_->moved.empty()) {
    make_leg_to_until(row);
  } else {
    make_leg_to(plan_->moved[0],
                stage.history ? stage.history->rows[legs_made_ - 1][0] : cycle_value(), row);
  }
  finish_leg(row);
  return true;
}

/// Starts a leg that changes nothing but to undo what has drifted since the stage began.
void LegPlanner::hold(const Control& control, std::span<const double> row) {
  leg_.control = &control;
  for (std::size_t i = 0; i < 6; ++i) {
    const bool is_driver = follows_path(plan_->stage->test) && i == plan_->apparatus.driver;
    leg_.from[i] = constrained_value(control, i, is_driver ? row : origin_);
  }
  if (plan_->stage->test == TestKind::stress_ratio) leg_.from[1] = leg_.from[2] = 0;
  leg_.to = leg_.from;
}

/// A stress_ratio test first brings the lateral stresses to k sigma_11. The others take off the
/// shear stress under their own drainage, and an unconfined specimen that drains loses its suction
/// too.
bool LegPlanner::make_approach(std::span<const double> row) {
  const Stage& stage = *plan_->stage;
  hold(plan_->apparatus.by_stress, row);
  leg_.is_approach = true;
  if (starts_isotropic(stage)) {
    const bool loses_suction =
        stage.test == TestKind::unconfined && drainage_of(stage) == Drainage::drained;
    leg_.to = {0, 0, loses_suction ? std::min(leg_.from[2], seating_stress) : leg_.from[2],
               0, 0, 0};
    watches_.clear();
  } else {
    for (const std::size_t i : {1, 2}) leg_.from[i] = constrained_value(*leg_.control, i, row);
  }
  finish_leg(row);
  if (!leg_.is_still) return true;
  start_from(row);
  leg_ = {};
  return false;
}

void LegPlanner::make_leg_to_until(std::span<const double> row) {
  if (steered_ != nullptr) {
    make_leg_to(*steered_, value_of(*steered_), row);
    return;
  }
  const auto& until = plan_->until;
  const auto stress = std::ranges::find(until, Kind::by_stress,
                                        [](const Goal& goal) { return goal.steering.kind; });
  const Goal& leading = stress != until.end() ? *stress : until.front();
  make_search(likely_direction(leading, value_of(leading), row), row);
}

void LegPlanner::make_leg_to(const Goal& goal, double value, std::span<const double> row) {
  const Apparatus& apparatus = plan_->apparatus;
  const Kind kind = goal.steering.kind;
  if (kind == Kind::by_root) {
    make_leg_to_q(value, row);
  } else if (kind == Kind::by_search) {
    leg_.target.emplace(goal.place, value, origin_, row);
    make_search(likely_direction(goal, value, row), row);
  } else {
    hold(kind == Kind::by_strain ? apparatus.by_strain : apparatus.by_stress, row);
    leg_.to[apparatus.driver] +=
        (value - value_since(origin_, row, goal.place)) / goal.steering.slope;
  }
}

/// On a straight stress path q^2 is a parabola in the test's own stress. Of its two branches take
/// the one asked for, or else the one on which the stage began.
void LegPlanner::make_leg_to_q(double q, std::span<const double> row) {
  const Apparatus& apparatus = plan_->apparatus;
  const Tensor<double> path = deviator(apparatus.stress_path.value_or(Tensor<double>::zero()));
  const auto past_vertex = [&](std::span<const double> at) {
    return dot(deviator(stress_of(at)), path) / dot(path, path);
  };
  const double now = past_vertex(row);
  const double least_squared = q_squared(stress_of(row) - now * path);
  const double rounding = 1e-9 * row[column::p];

  const auto& direction = plan_->stage->direction;
  double branch = direction ? sign_of(*direction) : sign(past_vertex(origin_) + rounding);
  if (consolidates(plan_->stage->test)) branch = 1;
  hold(apparatus.by_stress, row);
  leg_.is_impossible = q + rounding < std::sqrt(least_squared);
  leg_.to[apparatus.driver] +=
      branch * std::sqrt(std::max(q * q - least_squared, 0.0) / q_squared(path)) - now;
}

double LegPlanner::likely_direction(const Goal& goal, double value,
                                    std::span<const double> row) const {
  const Stage& stage = *plan_->stage;
  const Apparatus& apparatus = plan_->apparatus;
  if (stage.direction && legs_made_ == 1) return sign_of(*stage.direction);
  const double rise = sign(value - value_since(origin_, row, goal.place));
  if (goal.steering.kind == Kind::by_stress) return rise * sign(goal.steering.slope);
  if (consolidates(stage.test)) return goal.place == column::e ? -rise : rise;
  if (goal.place == column::q || goal.place == eta_place) {
    const double own_stress = constrained_value(apparatus.by_stress, apparatus.driver, row);
    return rise * sign(own_stress + 1e-9 * row[column::p]);
  }
  if (legs_made_ > 1) return stage.cycle ? -last_direction_ : last_direction_;
  return goal.place == column::eps_22 || goal.place == column::eps_33 ? -rise : 1;
}

void LegPlanner::make_search(double direction, std::span<const double> row) {
  hold(plan_->apparatus.by_strain, row);
  leg_.to[plan_->apparatus.driver] += direction * largest_strain;
  leg_.is_search = true;
  const bool has_direction = plan_->stage->direction || plan_->stage->test == TestKind::unconfined;
  leg_.may_reverse = !has_direction || legs_made_ > 1;
  last_direction_ = direction;
}

void LegPlanner::reverse() {
  last_direction_ = -last_direction_;
  const std::size_t driver = plan_->apparatus.driver;
  leg_.to[driver] = leg_.from[driver] + last_direction_ * largest_strain;
}

void LegPlanner::make_component_leg(std::span<const double> row) {
  const Stage& stage = *plan_->stage;
  hold(plan_->apparatus.by_strain, row);
  for (std::size_t i = 0; i < plan_->moved.size(); ++i) {
    const Goal& goal = plan_->moved[i];
    double value = goal.value;
    if (stage.cycle) value = cycle_value();
    if (stage.history) value = stage.history->rows[legs_made_ - 1][i];
    const bool is_change = is_strain(goal.place) || (!stage.cycle && !stage.history);
    leg_.from[component_index(goal.place)] = row[goal.place];
    leg_.to[component_index(goal.place)] = is_change ? origin_[goal.place] + value : value;
  }
}

void LegPlanner::finish_leg(std::span<const double> row) {
  leg_.is_still = leg_.turn == 0;
  for (std::size_t i = 0; i < 6 && leg_.is_still; ++i) {
    leg_.is_still = is_negligible(*leg_.control, i, leg_.to[i] - leg_.from[i], row[column::p]);
  }
  if (leg_.is_search) {
    leg_.limits.first = first_search_strain / largest_strain;
  } else if (!watches_.empty() && !plan_->stage->history) {
    // A watched value could be passed and left again within one long step.
    leg_.limits.first = std::min(leg_.limits.first, plan_->stage->cycle ? 0.25 : 0.002);
  }
}

void LegPlanner::aim(double position, std::span<const double> row,
                     std::span<double, 6> increment) const {
  Vector6 values;
  if (leg_.turn != 0) {
    const CommonRow turned = with_stress_turned(origin_, position * leg_.turn);
    for (std::size_t i = 0; i < 6; ++i) values[i] = constrained_value(*leg_.control, i, turned);
  } else {
    for (std::size_t i = 0; i < 6; ++i) {
      values[i] = leg_.from[i] + position * (leg_.to[i] - leg_.from[i]);
    }
  }
  for (std::size_t i = 0; i < 6; ++i) {
    increment[i] = leg_.is_still ? 0 : values[i] - constrained_value(*leg_.control, i, row);
  }
}

double LegPlanner::stage_gap(std::span<const double> row) const {
  double least = infinity;
  for (const Watch& watch : watches_) least = std::min(least, watch.gap(origin_, row));
  if (const auto& amplitude = plan_->double_amplitude) {
    least = std::min(least, 1 - std::abs(row[plan_->pair.strain] - strain_at_turn_) / *amplitude);
  }
  return least;
}

double LegPlanner::limit_gap(std::span<const double> row) const {
  if (!plan_->has_strain_limit) return infinity;
  double largest = 0;
  for (std::size_t place = column::eps_11; place <= column::gamma_23; ++place) {
    largest = std::max(largest, std::abs(row[place] - origin_[place]));
  }
  // A gap counts as closed a little to either side of zero, and the limit is not to be passed.
  return 1 - largest / largest_strain - Watch::tolerance;
}

double LegPlanner::gap(std::span<const double> row) const {
  // A search has its own bound, and must not take the limit for what it seeks.
  return std::min(stage_gap(row), leg_.target ? leg_.target->gap(origin_, row) : limit_gap(row));
}

double LegPlanner::gap_at_peak(double peak_q) const {
  const auto gap_of = [&](const Watch& watch) {
    return watch.place() == column::q && watch.is_rising() ? watch.gap(peak_q) : infinity;
  };
  double least = leg_.target ? gap_of(*leg_.target) : infinity;
  for (const Watch& watch : watches_) least = std::min(least, gap_of(watch));
  return least;
}

bool LegPlanner::seeks_strength() const {
  const auto is_strength = [](const Watch& watch) {
    return (watch.place() == column::q && watch.is_rising()) || watch.place() == column::deviator;
  };
  if (consolidates(plan_->stage->test)) return false;
  return leg_.target ? is_strength(*leg_.target) : std::ranges::all_of(watches_, is_strength);
}

}  // namespace clayplane::lab
