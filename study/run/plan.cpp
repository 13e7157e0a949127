#include "study/run/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "clayplane/version.hpp"
#include "integration/batch/scheduler.hpp"
#include "integration/kernels/dispatch.hpp"
#include "integration/kernels/registry.hpp"
#include "io/case/builder.hpp"
#include "io/text/text.hpp"

namespace clayplane {
namespace {

Options resolved(Options options) {
  options.isa = resolve_isa(options.isa);
  options.threads = resolve_threads(options.threads);
  return options;
}

bool has_model(const Survey& survey, const ModelDescription* model) {
  return std::count(survey.models.begin(), survey.models.end(), model) > 0;
}

void add_weights(Survey::Weights& sum, const Survey::Weights& more) {
  sum.plain = std::max(sum.plain, more.plain);
  sum.sampled = std::max(sum.sampled, more.sampled);
  sum.detailed = std::max(sum.detailed, more.detailed);
}

/// Checks combinations on one thread.
class Surveyor {
 public:
  explicit Surveyor(const Plan& plan)
      : plan_(&plan),
        builder_(plan.study),
        plain_(plan.recording(plan.study.output.curves != CurveFormat::none)),
        full_(plan.recording(true)) {}

  void check(std::size_t combination) {
    const Variation& variation = plan_->study.variation;
    const std::size_t first = combination * variation.samples;
    try {
      Specimen specimen = builder_.build(first, QuantileDraw{});
      check_start(specimen);
      survey.rows += static_cast<double>(variation.samples *
                                         (plain_.curve ? planned_rows(*specimen.stages) : 1));
      measure(std::move(specimen));
      for (const VariedKey& key : variation.keys) {
        if (!key.distribution) continue;
        // All of a uniform range must be valid. The tails of the others cannot be.
        const double tail = key.distribution->is_uniform() ? 1e-9 : 0.45;
        measure(builder_.build(first, QuantileDraw{&key, tail}));
        measure(builder_.build(first, QuantileDraw{&key, 1 - tail}));
      }
    } catch (const InputError& error) {
      const std::string which = builder_.description();
      if (which.empty()) throw;
      throw InputError(error.field(), fmt::format("{} ({})", error.what(), which));
    }
  }

  Survey survey;

 private:
  void check_start(const Specimen& specimen) const {
    try {
      plan_->laboratories.with(builder_.solver()).check_start(specimen);
    } catch (const InputError& error) {
      builder_.blame_start(error);
    }
  }

  void measure(Specimen specimen) {
    const ModelDescription* model = &description_of(specimen.material);
    if (!has_model(survey, model)) survey.models.push_back(model);
    for (const Stage& stage : *specimen.stages) survey.cyclic = survey.cyclic || stage.cycle;
    const auto weight = [&](const Recording& recording, Detail detail) {
      specimen.detail = detail;
      return 1 / static_cast<double>(group_size(specimen, recording));
    };
    add_weights(survey.weights, {weight(plain_, Detail::none), weight(full_, Detail::none),
                                 weight(full_, Detail::full)});
  }

  const Plan* plan_;
  SpecimenBuilder builder_;
  Recording plain_;
  Recording full_;
};

void check_rows(const Plan& plan, double rows) {
  const double limit = plan.destination.memory ? most_rows_in_memory : most_rows_on_disk;
  if (rows <= limit) return;
  plan.study.root.at("vary").fail(fmt::format(
      "the curves would have {:.0f} rows or more, and the limit{} is {:.0f}; ask for fewer rows, "
      "or set curves = \"none\" in [output]",
      rows, plan.destination.memory ? " in memory" : "", limit));
}

Survey sum_of(const std::vector<std::optional<Surveyor>>& surveyors) {
  Survey sum;
  for (const ModelDescription* model : all_models()) {
    const auto met = [&](const auto& part) { return part && has_model(part->survey, model); };
    if (std::any_of(surveyors.begin(), surveyors.end(), met)) sum.models.push_back(model);
  }
  for (const auto& part : surveyors) {
    if (!part) continue;
    sum.cyclic = sum.cyclic || part->survey.cyclic;
    sum.rows += part->survey.rows;
    add_weights(sum.weights, part->survey.weights);
  }
  return sum;
}

/// Uses the members of the plan that come before its survey.
Survey survey_of(const Plan& plan, const Poll& poll) {
  constexpr std::size_t task_size = 64;
  const Variation& variation = plan.study.variation;
  const bool same_stages =
      std::none_of(variation.keys.begin(), variation.keys.end(),
                   [](const VariedKey& varied) { return varied.key.section() == "stage"; });
  const Scheduler scheduler(plan.options);
  std::vector<std::optional<Surveyor>> surveyors(scheduler.threads());
  Survey sum;
  for (std::size_t first = 0; first < variation.combinations;) {
    poll();
    const std::size_t end =
        std::min(first + 8 * task_size * scheduler.threads(), variation.combinations);
    scheduler.for_each((end - first + task_size - 1) / task_size, [&](auto task, auto thread) {
      std::optional<Surveyor>& surveyor = surveyors[thread];
      if (!surveyor) surveyor.emplace(plan);
      const std::size_t from = first + task * task_size;
      for (std::size_t i = from; i < std::min(from + task_size, end); ++i) surveyor->check(i);
    });
    first = end;
    sum = sum_of(surveyors);
    check_rows(plan, same_stages ? sum.rows / end * variation.combinations : sum.rows);
  }
  return sum;
}

std::string fingerprint_of(const Case& study, Isa isa) {
  std::uint64_t hash = digest(fmt::format("{} {} {}", version(), name(isa), to_toml(study.root)));
  // The root has the overrides' values, but does not show that they keep keys from being varied.
  for (const Override& set : study.overrides) hash += digest(set.key.name);
  for (const std::filesystem::path& file : study.files->paths()) {
    hash = digest(read_bytes(file, most_table_bytes), hash);
  }
  return fmt::format("{:016x}", hash);
}

}  // namespace

const Laboratory& Laboratories::with(const LabOptions& solver) {
  LabOptions options{options_, solver.use_symmetry, &stop_};
  options.solver.tolerance = solver.solver.tolerance;
  const std::lock_guard lock(mutex_);
  return laboratories_.try_emplace({options.solver.tolerance, options.use_symmetry}, options)
      .first->second;
}

Plan::Plan(Case read, const Options& requested, Destination wanted, const Poll& poll)
    : study(std::move(read)),
      options(resolved(requested)),
      destination(wanted),
      size(study.variation.size()),
      laboratories(options),
      survey(survey_of(*this, poll)),
      tables(study, survey.models, survey.cyclic),
      fingerprint(fingerprint_of(study, options.isa)),
      sampler_(collector()) {}

Recording Plan::recording(bool curve) const {
  Recording recording = study.output.recording;
  recording.curve = curve;
  if (!study.output.report) recording.frames = 0;
  return recording;
}

bool Plan::is_sampled(std::size_t specimen) const {
  return study.output.report && sampler_.is_sampled(specimen);
}

bool Plan::is_detailed(std::size_t specimen) const {
  return specimen < study.output.details || (study.output.report && sampler_.is_detailed(specimen));
}

Share Plan::share(std::size_t first, std::size_t threads) const {
  // Several blocks for each thread even out the work, but the lanes want whole vectors of them.
  const std::size_t for_each = (size + threads - 1) / threads;
  const std::size_t most =
      std::min(std::max((for_each + 3) / 4, std::min(for_each, block_lanes)), size - first);
  std::size_t count = 0;
  for (double weight = 0; count < most && weight < 1 - 1e-9; ++count) {
    weight += is_detailed(first + count)  ? survey.weights.detailed
              : is_sampled(first + count) ? survey.weights.sampled
                                          : survey.weights.plain;
  }
  return {first, count};
}

report::Collector Plan::collector() const {
  report::Study subject{.title = study.title, .specimen_count = size};
  for (const VariedKey& varied : study.variation.keys) {
    if (varied.key.name != label_key) subject.varied.push_back(varied.key.name);
  }
  subject.measurements = study.measurements;
  subject.sections = study.output.recording.sections;
  return report::Collector(std::move(subject));
}

}  // namespace clayplane
