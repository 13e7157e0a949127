#include <gmock/gmock.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "clayplane/error.hpp"
#include "integration/batch/batch_implementation.hpp"
#include "integration/control/error_control.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/samples.hpp"

namespace clayplane::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

const Material cam_clay = StandardWorkload::material().with({{"e0", 1.0}});

#define EXPECT_REFUSED(expression, words) \
  EXPECT_THAT([&] { (void)(expression); }, ThrowsMessage<InputError>(HasSubstr(words)))

TEST(Material, SuggestsTheNearestName) {
  EXPECT_REFUSED(Material("multiplain"), "did you mean 'multiplane'");
  EXPECT_REFUSED(Material("multiplane", "ariak"), "did you mean 'ariake'");
  EXPECT_REFUSED(cam_clay.with({{"lamda", 0.1}}), "did you mean 'lambda'");
}

TEST(Material, RefusesBadValues) {
  EXPECT_REFUSED(Material("cam_clay"), "lambda is missing");
  EXPECT_REFUSED(cam_clay.with({{"nu", 0.5}}), "nu is 0.5 but must be above -1 and below 0.5");
  EXPECT_REFUSED(cam_clay.with({{"M", NAN}}), "M is NaN");
  EXPECT_REFUSED(cam_clay.with({{"M", "steep"}}), "M must be a number");
  EXPECT_REFUSED(Material("multiplane", "ariake", {{"orientations", 64.5}}), "whole number");
  EXPECT_REFUSED(Material("multiplane", "ariake", {{"bedding", Vector3{}}}), "not all zero");
}

TEST(Material, ItsParametersRebuildIt) {
  for (const Sample& sample : one_of_each_model()) {
    const Settings parameters = sample.material.parameters();
    EXPECT_EQ(Material(sample.name, "", parameters).parameters(), parameters);
  }
}

TEST(Batch, EachPointMayHaveItsOwnMaterialAndStart) {
  std::vector<Material> materials;
  std::vector<InitialState> initials;
  std::vector<double> strains;
  for (int i = 0; i < 35; ++i) {
    materials.push_back(cam_clay.with({{"M", 0.8 + 0.01 * i}}));
    initials.push_back(isotropic(100 + i, 200));
    strains.insert(strains.end(), {1e-3 * i, 0, -5e-4 * i, 0, 0, 0});
  }
  Batch batch(materials, 35, initials);
  EXPECT_EQ(batch.update(strains), 0U);
  for (std::size_t i = 0; i < 35; ++i) {
    Specimen alone(materials[i], initials[i]);
    alone.strain_by({strains[6 * i], 0, strains[6 * i + 2]});
    EXPECT_EQ(batch.stress()[6 * i], alone.stress()[0]);
    EXPECT_EQ(batch.variable("pc")[i], alone["pc"]);
    EXPECT_EQ(batch.tangent()[36 * i], alone.batch.tangent()[0]);
  }
}

TEST(Batch, RefusesWrongSizesAndNamesTheBadPoint) {
  Batch batch(cam_clay, 3, isotropic(200));
  EXPECT_REFUSED(batch.update(Vector6{}), "6 values, but 3 points need 6 each");
  EXPECT_REFUSED(batch.variable("pcc"), "did you mean 'pc'");
  EXPECT_REFUSED(Batch(cam_clay, 0, isotropic(200)), "at least one point");
  EXPECT_REFUSED(Batch(cam_clay, std::size_t{1} << 50, isotropic(200)), "GB");
  EXPECT_REFUSED(Batch(cam_clay, 1, isotropic(200), {.tolerance = 0}), "tolerance");
  EXPECT_REFUSED(Batch(cam_clay, 1, isotropic(200), {.threads = -1}), "threads");
  const std::vector<InitialState> initials{isotropic(200), isotropic(-5)};
  EXPECT_REFUSED(Batch({&cam_clay, 1}, 2, initials), "point 1: p is -5");
  EXPECT_REFUSED(Batch({&cam_clay, 1}, 3, initials), "give one, or one for each");
  const std::vector<Material> unlike{cam_clay, Material("multiplane", "ariake")};
  EXPECT_REFUSED(Batch(unlike, 2, {initials.data(), 1}), "same model");
}

TEST(Batch, TangentIsTheSameBeforeAndAfterCommit) {
  Batch batch(cam_clay, 1, isotropic(200));
  EXPECT_EQ(batch.tangent(), batch.tangent(Tangent::elastic));
  batch.update(Vector6{0.01, -0.002, 0, 0.003});
  const std::vector<double> trial = batch.tangent();
  EXPECT_NE(trial, batch.tangent(Tangent::continuum));
  batch.commit();
  EXPECT_EQ(batch.tangent(), trial);
}

TEST(Batch, CancellingLeavesTheCommittedState) {
  bool cancel = false;
  Batch batch(cam_clay, 5000, isotropic(200), {.threads = 1, .cancel = [&] { return cancel; }});
  const std::vector<double> before = batch.stress();
  const std::vector<double> strains(before.size(), 1e-3);
  batch.update(strains);
  cancel = true;
  EXPECT_THROW(batch.update(strains), Cancelled);
  batch.commit();
  EXPECT_EQ(batch.stress(), before);
}

TEST(Batch, ALonePointGivesTheSameBitsOnOneAndTwoThreads) {
  const Material many("multiplane", "ariake", {{"cement", 9.0}, {"orientations", 5003.0}});
  const auto stress = [&](int threads) {
    return Specimen(many, isotropic(200), {.threads = threads})
        .load(drained, {0.005})
        .batch.stress();
  };
  EXPECT_EQ(stress(1), stress(2));
}

TEST(Engine, StopsJustShortOfTheStrengthAndSaysHowFarItGot) {
  Points points(Engine(cam_clay, {}), 1);
  Buffer workspace(points.engine.workspace_size());
  points.start(0, cam_clay, isotropic(200), workspace.data());
  const Vector6 change{310};
  Progress progress;
  Job job = points.job(0, 1);
  job.increments = change.data();
  job.controls = &all_stresses;
  job.progress = &progress;
  job.keep_partial = true;
  points.engine.advance(job);
  EXPECT_EQ(points.status[0], Status::beyond_failure);
  EXPECT_GT(progress.peak_q, 299);
  EXPECT_LT(progress.peak_q, 300);
  EXPECT_NEAR(points.trial.at(0, 0), 200 + 310 * progress.reached, 1e-9);
}

TEST(Scheduler, RunsEachTaskOnceAndThrowsTheFirstError) {
  for (const Backend backend : {Backend::tbb, Backend::openmp}) {
    const Scheduler scheduler({.threads = 3, .backend = backend});
    std::vector<std::atomic<int>> runs(500);
    scheduler.for_each(runs.size(), [&](std::size_t index, std::size_t thread) {
      runs[index] += thread < 3 ? 1 : 2;
    });
    for (const auto& count : runs) EXPECT_EQ(count, 1);
    const auto fail_from_17 = [](std::size_t index, std::size_t) {
      if (index >= 17) throw InputError("", "task " + std::to_string(index) + " failed");
    };
    EXPECT_REFUSED(scheduler.for_each(500, fail_from_17), "task 17 failed");
  }
}

TEST(Scheduler, OthersTakeOverTheShareOfABusyThread) {
  for (const Backend backend : {Backend::tbb, Backend::openmp}) {
    const Scheduler scheduler({.threads = 3, .backend = backend});
    for (const std::size_t count : {0, 2, 100}) {
      std::atomic<std::size_t> done = 0;
      scheduler.for_each(count, [&](std::size_t index, std::size_t) {
        if (index == 0) {
          for (int wait = 0; wait < 60'000 && done < count - 1; ++wait) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
          }
          EXPECT_EQ(done, count - 1);
        }
        ++done;
      });
      EXPECT_EQ(done, count);
    }
  }
}

TEST(ErrorControl, StepFactorFollowsTheCubeRoot) {
  for (int power = -18; power <= 25; ++power) {
    const double error = std::ldexp(1.3, power);
    const double safety = step_factor(error) * std::pow(error, 1.0 / 6);
    EXPECT_GT(safety, 0.74) << error;
    EXPECT_LT(safety, 0.9) << error;
  }
  EXPECT_EQ(step_factor(0.0), 6);
  EXPECT_LT(step_factor(unset), 0.03);
}

}  // namespace
}  // namespace clayplane::testing
