// What is timed. Unless a name says otherwise: one thread, the widest instruction set, the default
// tolerance, normally consolidated clay at 200 kPa, undrained increments of 1e-4.
#include <fmt/core.h>

#include <memory>

#include "benches/suite/suite.hpp"
#include "lab/laboratory.hpp"
#include "tests/support/controls.hpp"

namespace clayplane::bench {
namespace {

using testing::StandardWorkload;

const InitialState consolidated{.stress = {200, 200, 200}, .pc = 200};

Options on(Isa isa) { return {.threads = 1, .isa = isa}; }

std::vector<double> repeated(const Vector6& row, std::size_t count) {
  std::vector<double> rows(6 * count);
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = row[i % 6];
  return rows;
}

void require_success(std::size_t failed) {
  if (failed != 0) throw std::runtime_error("a benchmark's update failed");
}

/// The whole path, from a fresh batch that fits the cache. `cell` controls it as a triaxial cell.
Pass path(const Sample& sample, const Options& options, bool cell = false) {
  const std::size_t size = sample.has_planes() ? 1 : 256;
  const int increments = sample.has_planes() ? 1500 : StandardWorkload::increments;
  const auto rows = repeated(cell ? Vector6{1e-4} : StandardWorkload::increment, size);
  return [=] {
    Batch batch(sample.material, size, consolidated, options);
    const double time = nanoseconds([&] {
      for (int i = 0; i < increments; ++i) {
        require_success(cell ? batch.update(testing::undrained, rows) : batch.update(rows));
        batch.commit();
      }
    });
    return Figures{{"ns", time / (size * increments)}};
  };
}

Pass trial(const std::shared_ptr<Batch>& batch, const std::vector<double>& rows) {
  return [=] {
    return Figures{
        {"ns", nanoseconds([&] { require_success(batch->update(rows)); }) / batch->size()}};
  };
}

/// A batch that is a few increments along the path.
std::shared_ptr<Batch> under_way(const Material& material, std::size_t size, const Options& options,
                                 int increments) {
  auto batch = std::make_shared<Batch>(material, size, consolidated, options);
  const auto rows = repeated(StandardWorkload::increment, size);
  for (int i = 0; i < increments; ++i) {
    batch->update(rows);
    batch->commit();
  }
  return batch;
}

/// The same update for every point.
Pass uniform(const Material& material, std::size_t size, const Options& options) {
  return trial(under_way(material, size, options, 2), repeated(StandardWorkload::increment, size));
}

/// Random OCR, direction of strain, and size from 1e-4 to 1e-2.
Pass mixed(const Sample& sample, const Options& options) {
  const testing::MixedWork work(sample.has_planes() ? 32 : 4096, 1e-4);
  return trial(std::make_shared<Batch>(std::span(&sample.material, 1), work.initials.size(),
                                       work.initials, options),
               work.increments);
}

/// The last tenth of the points has a large increment, which costs up to a hundred times the
/// others'.
Pass skewed(const Sample& sample, const Options& options) {
  const std::size_t size = sample.has_planes() ? 500 : 50'000;
  const double factor = sample.has_planes() ? 300 : 2000;
  auto rows = repeated(StandardWorkload::increment, size);
  for (std::size_t i = 6 * (size - size / 10); i < rows.size(); ++i) rows[i] *= factor;
  return trial(under_way(sample.material, size, options, 2), rows);
}

Pass tangent(const Sample& sample, Tangent kind) {
  const auto batch = under_way(sample.material, sample.has_planes() ? 16 : 512, on({}), 10);
  const auto out = std::make_shared<std::vector<double>>(36 * batch->size());
  return [=] {
    return Figures{{"ns", nanoseconds([&] { batch->tangent(*out, kind); }) / batch->size()}};
  };
}

/// 10 % of undrained strain in ten increments. The error is the worst at their ends.
Pass accuracy(const Sample& sample, double tolerance, std::vector<Tensor<double>>& exact) {
  const auto follow = [=](double allowed, std::vector<Tensor<double>>& stresses) {
    const std::size_t size = sample.has_planes() ? 1 : 64;
    Batch batch(sample.material, size, consolidated, {.tolerance = allowed, .threads = 1});
    const auto rows = repeated({0.01}, size);
    double time = 0;
    for (int i = 0; i < 10; ++i) {
      time += nanoseconds([&] { require_success(batch.update(testing::undrained, rows)); });
      batch.commit();
      stresses.push_back(tensor_at(batch.stress().data()));
    }
    return time / size;
  };
  if (exact.empty()) follow(1e-9, exact);
  return [=] {
    std::vector<Tensor<double>> stresses;
    Figures figures{{"ns", follow(tolerance, stresses)}, {"error", 0}};
    for (std::size_t i = 0; i < exact.size(); ++i) {
      figures["error"] =
          std::max(figures["error"], testing::relative_distance(stresses[i], exact[i]));
    }
    return figures;
  };
}

/// A whole undrained triaxial test to 15 % in the laboratory, with its 150 rows.
Pass triaxial(const Sample& sample, bool use_symmetry) {
  const auto laboratory = std::make_shared<Laboratory>(LabOptions{on({}), use_symmetry});
  Stage stage{.drainage = Drainage::undrained, .until = {{"eps_11", 0.15}}};
  stage.rows = 150;
  const Specimen specimen{sample.material, consolidated,
                          std::make_shared<const std::vector<Stage>>(1, stage)};
  return [=] { return Figures{{"ns", nanoseconds([&] { (void)laboratory->run(specimen); })}}; };
}

std::string_view isa_name(Isa isa) { return name(isa); }

void add_threaded(const Sample& sample) {
  const std::size_t size = sample.has_planes() ? 2000 : 200'000;
  for (const Backend backend : {Backend::tbb, Backend::openmp}) {
    const std::string end = fmt::format("{}/{}", sample.name, name(backend));
    add("threads/" + end, thread_counts(), number, [=](int threads) {
      return uniform(sample.material, size, {.threads = threads, .backend = backend});
    });
    add("skewed/" + end, thread_counts(), number,
        [=](int threads) { return skewed(sample, {.threads = threads, .backend = backend}); });
  }
}

void add_planes(const Sample& sample) {
  const auto with_planes = [=](int count) {
    return sample.material.with({{"orientations", static_cast<double>(count)}});
  };
  add("planes/" + sample.name, plane_counts, number,
      [=](int count) { return uniform(with_planes(count), 8, on({})); });
  add("lone/" + sample.name, thread_counts(), number,
      [=](int threads) { return uniform(with_planes(16'384), 1, {.threads = threads}); });
  add("triaxial/" + sample.name, {{"planes", [=] { return triaxial(sample, false); }},
                                  {"rings", [=] { return triaxial(sample, true); }}});
}

void add_growth(const Sample& sample) {
  // Cement changes nothing here, and a million points with planes would take 18 GB.
  if (sample.name != sample.material.model()) return;
  const std::span counts(point_counts, std::size(point_counts) - (sample.has_planes() ? 1 : 0));
  add("points/" + sample.name, counts, number,
      [=](int count) { return uniform(sample.material, count, on({})); });
}

}  // namespace

std::vector<Sample> samples() {
  std::vector<Sample> all = testing::one_of_each_model();
  all.insert(all.begin() + 1, testing::cemented_sample());
  return all;
}

std::vector<int> thread_counts() {
  std::vector<int> counts;
  for (int count = 1; count < resolve_threads(0); count *= 2) counts.push_back(count);
  counts.push_back(resolve_threads(0));
  return counts;
}

void add_workloads() {
  for (const Sample& sample : samples()) {
    add("uniform/" + sample.name, available_isas(), isa_name,
        [=](Isa isa) { return path(sample, on(isa)); });
    add("mixed/" + sample.name, available_isas(), isa_name,
        [=](Isa isa) { return mixed(sample, on(isa)); });
    add("cell", {{sample.name, [=] { return path(sample, on({}), true); }}});
    add("tangent/" + sample.name,
        {{"continuum", [=] { return tangent(sample, Tangent::continuum); }},
         {"consistent", [=] { return tangent(sample, Tangent::consistent); }}});
    const auto exact = std::make_shared<std::vector<Tensor<double>>>();
    add("tolerance/" + sample.name, tolerance_digits, number,
        [=](int digits) { return accuracy(sample, std::pow(10.0, -digits), *exact); });
    add_growth(sample);
    add_threaded(sample);
    if (sample.has_planes()) add_planes(sample);
  }
}

}  // namespace clayplane::bench
