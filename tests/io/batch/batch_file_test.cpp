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
  [[nodiscard]] Batch used_batch() const {
    const Material first =
        GetParam().has_planes() ? material().with({{"orientations", 32.0}}) : material();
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
  Batch fresh = used_batch();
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
  overwrite(16, 2);
  expect_refusal("format version is 2");
  overwrite(200, 77);
  expect_refusal("damaged");
  used_batch().save(file);
  fs::resize_file(file, fs::file_size(file) - 24);
  expect_refusal("cut short");
}

RUN_FOR_EACH_MODEL(BatchFile);

}  // namespace
}  // namespace clayplane::testing
