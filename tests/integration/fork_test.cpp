// Python's multiprocessing forks a process that may have used its threads already.
#if __has_include(<sys/wait.h>)

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <memory>

#include "clayplane/batch.hpp"
#include "tests/support/samples.hpp"

namespace clayplane::testing {
namespace {

/// Updates a batch, and then in a fork both that batch and a new one.
void expect_the_same_in_a_fork(const Material& material, std::size_t size, Backend backend) {
  const MixedWork work(size, 1e-6);
  const auto make = [&] {
    return std::make_unique<Batch>(std::span(&material, 1), size, work.initials,
                                   Options{.threads = 2, .backend = backend});
  };
  const auto stress_of = [&](Batch& batch) {
    batch.update(work.increments);
    return batch.stress();
  };
  std::unique_ptr<Batch> inherited = make();
  const std::vector<double> expected = stress_of(*inherited);

  const pid_t child = fork();
  ASSERT_GE(child, 0);
  if (child == 0) {
    alarm(60);
    const bool same = stress_of(*inherited) == expected && stress_of(*make()) == expected;
    inherited.reset();
    _exit(same ? 0 : 1);
  }
  int status = -1;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_EQ(status, 0) << (WIFSIGNALED(status) ? "it hung or crashed" : "its stresses differ");
  EXPECT_TRUE(stress_of(*inherited) == expected);
}

TEST(Fork, ABatchGoesOnWithEitherBackend) {
  for (const Backend backend : {Backend::tbb, Backend::openmp}) {
    expect_the_same_in_a_fork(StandardWorkload::material().with({{"e0", 1.0}}), 2000, backend);
  }
}

TEST(Fork, ALonePointWithManyPlanesGoesOn) {
  expect_the_same_in_a_fork(Material("multiplane", "ariake", {{"orientations", 4096.0}}), 1,
                            Backend::tbb);
}

}  // namespace
}  // namespace clayplane::testing

#endif
