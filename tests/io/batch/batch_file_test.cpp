#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

#include "clayplane/error.hpp"
#include "tests/support/each_model.hpp"

namespace clayplane::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

class BatchFile : public EachModel {
 protected:
  void TearDown() override { fs::remove(file); }

  /// Three points of two materials, after one committed update.
  [[nodiscard]] Batch used_batch(const char* damage = "spread") const {
    const Material first = GetParam().has_planes()
                               ? material().with({{"orientations", 32.0}, {"damage", damage}})
                               : material();
    const std::vector<Material> materials{first, first.with({{"lambda", 0.3}}), first};
    Batch batch(materials, 3, work.initials, {.tolerance = 1e-6});
    EXPECT_EQ(batch.update(work.increments), 0U);
    batch.commit();
    return batch;
  }

  const MixedWork work{3, 1e-4};
  const fs::path file = fs::temp_directory_path() / ("batch-" + std::to_string(getpid()) + ".bin");
};

TEST_P(BatchFile, ALoadedBatchGoesOnWithTheSameBits) {
  Batch batch = used_batch();
  batch.update(work.increments);  // a trial is not saved
  batch.save(file);
  Batch loaded = Batch::load(file);
  loaded.update(work.increments);
  EXPECT_EQ(loaded.stress(), batch.stress());
}

TEST_P(BatchFile, FilesOfFormatVersion1StillOpen) {
  Batch old = Batch::load(fs::path(CLAYPLANE_SOURCE_DIR) / "tests/io/batch/version_1" /
                          (GetParam().name + ".batch"));
  Batch fresh = used_batch("local");
  EXPECT_EQ(old.update(work.increments), 0U);
  fresh.update(work.increments);
  for (std::size_t point = 0; point < 3; ++point) {
    EXPECT_LT(relative_distance(tensor_at(&old.stress()[6 * point]),
                                tensor_at(&fresh.stress()[6 * point])),
              1e-4);
  }
}

TEST_P(BatchFile, DamageAndNewerVersionsAreRefused) {
  const auto expect_refusal = [&](const char* words) {
    EXPECT_THAT([&] { Batch::load(file); },
                ThrowsMessage<InputError>(AllOf(HasSubstr(file.string()), HasSubstr(words))));
  };
  const auto overwrite = [&](std::streamoff at, char byte) {
    used_batch().save(file);
    std::fstream(file, std::ios::in | std::ios::out | std::ios::binary).seekp(at).put(byte);
  };
  expect_refusal("No such file");
  overwrite(0, 'x');
  expect_refusal("not a saved batch");
  overwrite(16, 3);
  expect_refusal("format version is 3");
  overwrite(200, 77);
  expect_refusal("damaged");
  used_batch().save(file);
  fs::resize_file(file, fs::file_size(file) - 24);
  expect_refusal("cut short");
}

RUN_FOR_EACH_MODEL(BatchFile);

/// Ariake clay with 9 % cement on 128 planes, from p = 200 kPa, after 1000 increments of simple
/// shear to gamma_12 = 0.1.
TEST(BatchFileOfRelease1, SoftenedClayGoesOnUnderLocalDamageAlsoOnceSavedAgain) {
  const fs::path file =
      fs::temp_directory_path() / ("softened-" + std::to_string(getpid()) + ".bin");
  Batch::load(fs::path(CLAYPLANE_SOURCE_DIR) / "tests/io/batch/version_1/multiplane_softened.batch")
      .save(file);
  Batch batch = Batch::load(file);
  fs::remove(file);
  EXPECT_THAT(batch.caveat(), HasSubstr("local"));
  for (int i = 0; i < 100; ++i) {
    ASSERT_EQ(batch.update(Vector6{0, 0, 0, 1e-4}), 0U);
    batch.commit();
  }
  const Tensor<double> by_release_1{73.4809, 153.8564, 95.2739, 95.7044, 8.2741, 12.1009};
  EXPECT_LT(relative_distance(tensor_at(batch.stress().data()), by_release_1), 1e-3);
}

}  // namespace
}  // namespace clayplane::testing
