// Refuses stages and recordings that cannot be what the user meant.
#include <fmt/core.h>

#include <algorithm>

#include "clayplane/error.hpp"
#include "lab/stages/apparatus.hpp"
#include "lab/stages/column_checks.hpp"
#include "lab/stages/specimen.hpp"
#include "lab/stages/stage.hpp"

namespace clayplane {
namespace {

using lab::Apparatus;
using lab::check_size;
using lab::check_value;
using lab::place_of;
using lab::Steering;

[[noreturn]] void refuse(const std::string& field, const std::string& message) {
  throw InputError(field, message);
}

void check_count(const char* key, std::optional<std::size_t> count, std::size_t most) {
  if (count && (*count < 1 || *count > most)) {
    refuse(key, fmt::format("{} must be from 1 to {}, not {}", key, most, *count));
  }
}

class StageCheck {
 public:
  StageCheck(const Stage& stage, const ModelDescription& model)
      : stage_(stage), model_(model), test_(name(stage.test)) {}

  void run() {
    check_keys();
    check_numbers();
    check_components();
    if (follows_path(stage_.test)) apparatus_.emplace(stage_);
    if (stage_.cycle) check_cycle(*stage_.cycle);
    if (stage_.history) check_history(*stage_.history);
    for (const Target& target : stage_.until) check_until(target);
  }

 private:
  void allow(const char* key, bool given, bool allowed) const {
    if (given && !allowed) refuse(key, fmt::format("the {} test takes no {}", test_, key));
  }

  /// A key that one test needs and no other takes.
  void own(const char* key, bool given, TestKind owner, std::string_view meaning) const {
    allow(key, given, stage_.test == owner);
    if (!given && stage_.test == owner) {
      refuse(key, fmt::format("the {} test needs {}: {}", test_, key, meaning));
    }
  }

  /// The keys that give the load its shape.
  void check_shape() const {
    using enum TestKind;
    const Stage& s = stage_;
    allow("lode_angle", s.lode_angle.has_value(), s.test == true_triaxial);
    if (s.lode_angle && s.b) refuse("lode_angle", "give b or lode_angle, not both");
    own("k", s.k.has_value(), stress_ratio, "sigma_33/sigma_11");
    own("size", s.size.has_value(), probe, "the length of the change of stress, in kPa");
    if (s.test == hollow_cylinder) {
      own("b", s.b.has_value(), s.test, "(intermediate - minor)/(major - minor), from 0 to 1");
      own("angle", s.angle.has_value(), s.test, "from axis 1 to the major stress, in degrees");
      return;
    }
    if (!s.lode_angle) {
      own("b", s.b.has_value(), true_triaxial,
          "(sigma_22 - sigma_33)/(sigma_11 - sigma_33), from 0 to 1");
    }
    if (s.test == probe) {
      own("angle", s.angle.has_value(), probe, "from the lateral to the axial stress, in degrees");
    } else {
      own("angle", s.angle.has_value(), rotation, "the turn about axis 3, in degrees");
    }
  }

  void check_keys() const {
    const Stage& s = stage_;
    const bool path = follows_path(s.test);
    check_shape();
    allow("cycle", s.cycle.has_value(), path || s.test == TestKind::general);
    allow("direction", s.direction.has_value(), path && s.test != TestKind::unconfined);
    if (!s.cycle || !s.change.empty()) {
      own("change", !s.change.empty(), TestKind::general, "for example { eps_11 = 0.03 }");
    }
    if (!path) own("file", s.history != nullptr, TestKind::table, "the history to follow");
    if (path && targets_of(s).empty() && !s.cycle && !s.history) {
      refuse("until", fmt::format("the {} test needs until, cycle or file to say where it ends, "
                                  "for example until = {{ {} = 0.1 }}",
                                  test_, common_columns()[loaded_pair(s).strain].name));
    }
    if (s.cycle && s.history) refuse("cycle", "a stage takes either cycle or file, not both");
    if (!s.cycle && (s.cycles || s.growth || s.every)) {
      const char* key = s.cycles ? "cycles" : s.growth ? "growth" : "every";
      refuse(key,
             fmt::format("{} needs cycle, for example cycle = {{ deviator = [50, -50] }}", key));
    }
    check_drainage(drainage_of(s));
  }

  void check_drainage(Drainage drainage) const {
    if (drainage == Drainage::drained) return;
    if (consolidates(stage_.test) || stage_.test == TestKind::probe) {
      refuse("drainage", fmt::format("the {} test is always drained", test_));
    }
    if (!takes_drainage(stage_.test)) {
      refuse("drainage", fmt::format("the {} test takes no drainage: its components say it all. "
                                     "A triaxial or other test can follow a file too",
                                     test_));
    }
    if (drainage == Drainage::constant_p &&
        (stage_.test == TestKind::simple_shear || stage_.test == TestKind::unconfined)) {
      refuse("drainage", fmt::format("the {} test is drained or undrained, not constant_p", test_));
    }
  }

  void check_numbers() const {
    const auto within = [](const char* key, std::optional<double> value, Range range) {
      if (value && !range.holds(*value)) {
        refuse(key, fmt::format("{} must be {}, not {:g}", key, range.text(), *value));
      }
    };
    within("b", stage_.b, Range::closed(0, 1));
    within("k", stage_.k, Range{0, 10, false, true});
    within("angle", stage_.angle, Range::closed(-largest_angle, largest_angle));
    within("lode_angle", stage_.lode_angle, Range::closed(-360, 360));
    within("size", stage_.size, Range{0, largest_stress, false, true});
    check_count("rows", stage_.rows, most_rows);
    check_count("cycles", stage_.cycles, most_cycles);
    check_count("every", stage_.every, most_cycles);
  }

  /// In a general or table stage, each component is given at most once, by strain or by stress.
  void check_components() const {
    if (follows_path(stage_.test)) return;
    std::array<std::string_view, 6> given;
    const auto claim = [&](const std::string& field, std::string_view key) {
      const std::size_t place = place_of(field, key, model_, column::tau_23);
      std::string_view& earlier = given.at(component_index(place));
      if (!earlier.empty()) {
        refuse(field, fmt::format("{} and {} control the same component; give one", earlier, key));
      }
      earlier = key;
      return place;
    };
    if (stage_.cycle) claim("cycle." + stage_.cycle->key, stage_.cycle->key);
    for (const Target& change : stage_.change) {
      const std::string field = "change." + change.key;
      check_size(field, change.key, claim(field, change.key), change.value);
      if (stage_.cycle && change.value != 0) {
        refuse(field, "beside cycle, change only says what is held, so its values must be 0");
      }
    }
    if (stage_.history) {
      for (const std::string& key : stage_.history->keys) claim("file", key);
    }
  }

  /// Whether the test can move the column at all.
  [[nodiscard]] Steering steering(const std::string& field, std::string_view key,
                                  std::size_t place) const {
    if (!apparatus_) return {};
    const Steering found = apparatus_->steering(place);
    if (found.kind == Steering::Kind::held) {
      const std::string_view drainage = name(drainage_of(stage_));
      refuse(field, fmt::format("{} does not change in this {} {} test, so it cannot be a target",
                                key, drainage, test_));
    }
    return found;
  }

  void check_target(const std::string& field, std::string_view key, std::size_t place, double value,
                    Steering how) const {
    check_value(field, key, place, value);
    if (consolidates(stage_.test) && place >= column::sigma_11 && place <= column::sigma_33 &&
        value <= 0) {
      refuse(field, fmt::format("{} is the effective stress to reach and must be above 0, not {:g}",
                                key, value));
    }
    if (stage_.test == TestKind::unconfined && value < 0 && !stage_.history &&
        (place == column::eps_11 || place == column::deviator)) {
      refuse(field, fmt::format("the unconfined test only compresses, and compression is positive; "
                                "{} = {:g} would pull",
                                key, value));
    }
    if (apparatus_ && place == column::q && value == 0 && how.kind == Steering::Kind::by_search) {
      refuse(field, fmt::format("q touches 0 at best in the {} test; use {}", test_,
                                stage_.test == TestKind::simple_shear ? "tau_12" : "deviator"));
    }
  }

  void check_until(const Target& target) const {
    const std::string field = "until." + target.key;
    if (target.key == "ocr") {
      if (!Range::at_least(1).holds(target.value)) {
        refuse(field, fmt::format("ocr must be at least 1, not {:g}", target.value));
      }
      (void)steering(field, target.key, column::sigma_11);
      return;
    }
    if (target.key == "eta") return check_eta(field, target.value);
    if (target.key == "double_amplitude") return check_double_amplitude(field, target.value);
    const std::size_t place =
        place_of(field, target.key, model_, SIZE_MAX, {"ocr", "eta", "double_amplitude"});
    const Steering how = steering(field, target.key, place);
    check_target(field, target.key, place, target.value, how);
    if (stage_.direction && how.kind == Steering::Kind::by_strain && !stage_.cycle &&
        target.value * how.slope * sign_of(*stage_.direction) < 0) {
      refuse(field, fmt::format("{0} = {1:g} goes against direction = \"{2}\", since compression "
                                "is positive; write {0} = {3:g}",
                                target.key, target.value, name(*stage_.direction), -target.value));
    }
  }

  void check_eta(const std::string& field, double value) const {
    if (!Range::above(0).holds(value)) {
      refuse(field, fmt::format("eta is q/p and must be above 0, not {:g}; for extension add "
                                "direction = \"extension\", and to unload use deviator = 0",
                                value));
    }
    if (stage_.test == TestKind::stress_ratio) {
      refuse(field, "eta does not change in a stress_ratio test, so it cannot be a target");
    }
  }

  void check_double_amplitude(const std::string& field, double value) const {
    if (!stage_.cycle) {
      refuse(field, "double_amplitude needs cycle, for example cycle = { deviator = [50, -50] }");
    }
    check_size(field, "double_amplitude", column::eps_11, value);
    if (value <= 0) refuse(field, fmt::format("double_amplitude must be above 0, not {:g}", value));
  }

  void check_cycle(const Cycle& cycle) const {
    const std::string field = "cycle." + cycle.key;
    const std::size_t place = place_of(field, cycle.key, model_);
    const Steering how = steering(field, cycle.key, place);
    for (const double value : cycle.values) check_target(field, cycle.key, place, value, how);
    if (!stage_.growth) {
      if (cycle.values[0] == cycle.values[1]) refuse(field, "the two values of cycle must differ");
      return;
    }
    const auto grown = static_cast<double>(stage_.cycles.value_or(1) - 1);
    for (std::size_t i = 0; i < 2; ++i) {
      check_target("growth", "in the last cycle, " + cycle.key, place,
                   cycle.values.at(i) + grown * stage_.growth->at(i), how);
    }
  }

  void check_history(const History& history) const {
    const std::size_t width = history.keys.size();
    if (width == 0 || history.rows.width != width || history.rows.size() == 0) {
      refuse("file", "the history has no rows");
    }
    if (apparatus_ && width > 1) {
      refuse("file", fmt::format("the {} test follows one column, and the history has {}; pick "
                                 "one, or use the table test",
                                 test_, width));
    }
    for (std::size_t i = 0; i < width; ++i) {
      const std::string& key = history.keys[i];
      const std::size_t place = place_of("file", key, model_);
      const Steering how = steering("file", key, place);
      std::size_t row = 0;
      try {
        for (; row < history.rows.size(); ++row) {
          check_target("file", key, place, history.rows[row][i], how);
        }
      } catch (const InputError& error) {
        refuse("file", fmt::format("in row {} of the history, {}", row + 1, error.what()));
      }
    }
  }

  const Stage& stage_;
  const ModelDescription& model_;
  std::string_view test_;
  std::optional<Apparatus> apparatus_;  ///< of a test that follows a path
};

void check_at_most(const char* key, std::size_t count, std::size_t most) {
  if (count > most)
    refuse(key, fmt::format("{} {} are too many; the limit is {}", count, key, most));
}

}  // namespace

void check_stage(const Stage& stage, const ModelDescription& model) {
  StageCheck(stage, model).run();
}

void check_stages(std::span<const Stage> stages, const ModelDescription& model) {
  if (stages.empty() || stages.size() > most_stages) {
    refuse("stage",
           fmt::format("a test has from 1 to {} stages, not {}", most_stages, stages.size()));
  }
  std::size_t rows = 0;
  std::size_t cycles = 0;
  for (std::size_t i = 0; i < stages.size(); ++i) {
    try {
      check_stage(stages[i], model);
      check_at_most("cycles", cycles += layout_of(stages[i]).cycles, most_cycles);
      check_at_most("rows", rows += planned_rows(stages.subspan(i, 1)) - 1, most_rows);
    } catch (const InputError& error) {
      refuse(fmt::format("stage.{}.{}", i + 1, error.field()), error.what());
    }
  }
}

void check_recording(const Recording& recording, std::size_t stage_count,
                     const ModelDescription& model) {
  check_at_most("moments", recording.moments.size(), most_moments);
  check_at_most("sections", recording.sections.size(), most_sections);
  check_at_most("angles", recording.angles.size(), most_angles);
  check_at_most("frames", recording.frames, most_frames);
  if (recording.sections.empty()) refuse("sections", "at least one section is needed");
  for (const double angle : recording.angles) {
    if (!Range::closed(-180, 180).holds(angle)) {
      refuse("angles", fmt::format("an angle must be from -180 to 180 degrees, not {:g}", angle));
    }
  }
  for (const MomentRequest& moment : recording.moments) {
    if (std::ranges::count(recording.moments, moment.name, &MomentRequest::name) > 1) {
      refuse("moments", fmt::format("two moments are named '{}'", moment.name));
    }
    if (moment.stage > stage_count) {
      refuse("moments", fmt::format("a moment is asked for in stage {}, but the last stage is {}",
                                    moment.stage, stage_count));
    }
    if (moment.kind == MomentRequest::Kind::crossing) {
      const Target& at = moment.at;
      check_value("moments", at.key, place_of("moments", at.key, model), at.value);
    }
  }
}

}  // namespace clayplane
