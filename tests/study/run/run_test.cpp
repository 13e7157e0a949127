// The library's side of a run. tests/apps/cli has the case file and the results on disk.
#include "clayplane/run.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <hdf5.h>
#include <unistd.h>

#include <cmath>
#include <deque>
#include <fstream>
#include <mutex>
#include <sstream>
#include <thread>

#include "study/run/dispatcher.hpp"
#include "study/run/execute.hpp"
#include "study/run/sampling.hpp"

namespace clayplane {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;
using ::testing::ThrowsMessage;

constexpr std::string_view two_specimens = R"(
  material = { model = "cam_clay", lambda = 0.2, kappa = 0.04, M = 1, nu = 0.3 }
  initial = { p = 200, void_ratio = 1 }
  stage = [{ test = "triaxial", drainage = "undrained", until = { eps_11 = 0.1 }, rows = 10 }]
  vary = { "initial.ocr" = [1, 4] })";

class RunCase : public ::testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(folder_); }

  const std::filesystem::path folder_ =
      std::filesystem::path(::testing::TempDir()) / ("clayplane-" + std::to_string(getpid()));
};

TEST_F(RunCase, KeepsTablesAndFiguresInMemory) {
  const Result result = run_text(two_specimens);
  EXPECT_EQ(result.curves.rows, 22U);
  EXPECT_NEAR(result.curves["q"][10], 114.836347, 0.01);  // the closed form
  EXPECT_THAT(result.summary["initial.ocr"], ElementsAre(1, 4));
  EXPECT_THAT(result.summary.column("status").texts, ElementsAre("ok", "ok"));
  EXPECT_TRUE(result.cycles.columns.empty());
  EXPECT_THAT(result.figures().at("curves"), HasSubstr("<svg"));
  EXPECT_THAT(result.report(), HasSubstr("</html>"));
  EXPECT_THAT([&] { static_cast<void>(result.curves["eps11"]); },
              ThrowsMessage<InputError>(HasSubstr("did you mean 'eps_11'")));
}

TEST_F(RunCase, NamesTheKeyWhereThereIsNoFile) {
  std::string text(two_specimens);
  text.replace(text.find("p = 200"), 7, "p = -1");
  EXPECT_THAT([&] { run_text(text); }, ThrowsMessage<InputError>(StartsWith("initial.p is -1")));
}

TEST_F(RunCase, CsvReadsBackToTheSameBits) {
  const Result result = run_text(two_specimens, {.output = folder_});
  std::ifstream file(folder_ / "curves.csv");
  std::string line;
  std::getline(file, line);
  for (std::size_t row = 0; row < result.curves.rows; ++row) {
    ASSERT_TRUE(std::getline(file, line));
    std::istringstream cells(line);
    for (const ResultColumn& column : result.curves.columns) {
      std::string cell;
      std::getline(cells, cell, ',');
      EXPECT_EQ(std::strtod(cell.c_str(), nullptr), column.numbers[row]) << column.name;
    }
  }
}

TEST_F(RunCase, Hdf5HoldsEveryColumn) {
  // More rows than are converted at once.
  const Result result = run_text(
      two_specimens, {.overrides = {"output={curves='hdf5', report=false}", "stage.rows=20000"},
                      .output = folder_});
  const hid_t file = H5Fopen((folder_ / "curves.h5").c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  ASSERT_GE(file, 0);
  EXPECT_GT(H5Aexists(file, "format_version"), 0);
  ASSERT_EQ(result.curves.rows, 40'002U);
  for (const ResultColumn& column : result.curves.columns) {
    const hid_t dataset = H5Dopen2(file, column.name.c_str(), H5P_DEFAULT);
    std::vector<double> stored(result.curves.rows);
    EXPECT_GE(H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, stored.data()), 0);
    EXPECT_TRUE(stored == column.numbers) << column.name;
    H5Dclose(dataset);
  }
  H5Fclose(file);
}

TEST_F(RunCase, IsCancelledFromTheCallingThread) {
  int calls = 0;
  const auto cancel = [&, caller = std::this_thread::get_id()] {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    return ++calls > 3;
  };
  const std::vector<std::string> endless = {
      "vary.samples=1e7", "output.curves=none",
      "vary.material.M={distribution='normal',mean=1,sd=0.1}"};
  EXPECT_THROW(run_text(two_specimens, {.overrides = endless, .cancel = cancel}), Cancelled);
}

/// One of two ranks in this process.
class LocalRank : public Ranks {
 public:
  struct Post {
    std::mutex mutex;
    std::array<std::deque<Message>, 2> boxes;
  };

  LocalRank(Post& post, std::size_t rank) : post_(&post), rank_(rank) {}

  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t size() const override { return 2; }
  [[nodiscard]] std::size_t neighbours() const override { return 2; }

  void send(std::size_t to, std::string bytes) override {
    const std::lock_guard lock(post_->mutex);
    post_->boxes[to].push_back({rank_, std::move(bytes)});
  }

  std::optional<Message> receive() override {
    const std::lock_guard lock(post_->mutex);
    std::deque<Message>& box = post_->boxes[rank_];
    if (box.empty() || (held && held())) return {};
    Message message = std::move(box.front());
    box.pop_front();
    ++received;
    return message;
  }

  std::function<bool()> held;  ///< while it is true, this rank is too busy to listen
  std::size_t received = 0;

 private:
  Post* post_;
  std::size_t rank_;
};

TEST_F(RunCase, GivesNoMoreChunksToARankThatIsBehind) {
  const std::vector<std::string> many = {"vary.initial.p={from=50,to=400,count=200}",
                                         "output={report=false,details=0}"};
  const Plan plan(parse_case(two_specimens, many), {.threads = 1}, {.memory = true}, [] {});
  LocalRank::Post post;
  LocalRank first(post, 0);
  LocalRank second(post, 1);
  std::atomic<int> rounds = 0;
  second.held = [&] { return rounds < 2000; };
  std::size_t done = 0;
  {
    const std::jthread other([&] {
      execute([&] { return parse_case(two_specimens, many); },
              {.options = {.threads = 1}, .ranks = &second});
    });
    RemoteRanks remote(&first);
    remote.gather(plan, [] {});
    const auto sink = [&](const Chunk& chunk) {
      EXPECT_EQ(std::exchange(done, done + chunk.range.count), chunk.range.first);
    };
    dispatch_chunks(plan, remote, 0, sink, [&] { ++rounds; });
  }
  EXPECT_EQ(done, 400U);
  EXPECT_EQ(second.received, 3U);  // two of the eight chunks, and the order to stop
}

TEST_F(RunCase, RefusesARankThatHasReadAnotherCase) {
  LocalRank::Post post;
  LocalRank first(post, 0);
  LocalRank second(post, 1);
  const std::jthread other([&] {
    const std::vector<std::string> change = {"material.M=1.1"};
    execute([&] { return parse_case(two_specimens, change); }, {.ranks = &second});
  });
  const Request request{.options = {.output = folder_}, .ranks = &first};
  EXPECT_THAT([&] { execute([] { return parse_case(two_specimens); }, request); },
              ThrowsMessage<InputError>(HasSubstr("rank 1 has another case")));
  EXPECT_FALSE(std::filesystem::exists(folder_));
}

TEST(Sampling, InverseNormalInvertsTheErrorFunction) {
  for (int step = -80; step <= 0; ++step) {
    const double z = step / 10.0;
    EXPECT_NEAR(inverse_normal(0.5 * std::erfc(-z / std::sqrt(2.0))), z, 1e-13);
  }
  EXPECT_NEAR(inverse_normal(0.975), 1.959963984540054, 1e-14);
}

TEST(Sampling, LatinHypercubeHasOneDrawInEachInterval) {
  for (const std::size_t count : {1, 2, 7, 64, 65, 1000, 4097}) {
    const Sampler sampler({.seed = 3}, "p", count);
    std::vector<int> hits(count);
    for (std::size_t i = 0; i < count; ++i) ++hits.at(sampler.probability(i) * count);
    EXPECT_THAT(hits, ::testing::Each(1)) << count;
  }
}

TEST(Sampling, KeysSeedsAndNeighboursAreIndependent) {
  constexpr std::size_t count = 20'000;
  for (const bool latin : {false, true}) {
    const Sampler one({.latin_hypercube = latin}, "a", count);
    const auto expect_independent = [&](const Sampler& other, std::size_t lag) {
      std::array<double, 100> cells{};
      for (std::size_t i = 0; i < count; ++i) {
        ++cells.at(10 * static_cast<int>(10 * one.probability(i)) +
                   static_cast<int>(10 * other.probability((i + lag) % count)));
      }
      double chi_square = 0;
      for (const double cell : cells) chi_square += (cell - 200) * (cell - 200) / 200;
      EXPECT_LT(chi_square, 149);  // passed once in 1000 with 99 degrees of freedom
    };
    expect_independent({{.latin_hypercube = latin}, "b", count}, 0);
    expect_independent({{.latin_hypercube = latin, .seed = 1}, "a", count}, 0);
    expect_independent(one, 1);
  }
}

TEST(Sampling, BoundsCutTheDistributionWithoutPilingUp) {
  const auto half = quantile_function({Draws::Distribution::normal, 10, 2, 10});
  EXPECT_NEAR(half(0.5), 10 + 2 * 0.6744897501960817, 1e-12);
  EXPECT_GT(half(1e-6), 10);
  EXPECT_THROW(quantile_function({Draws::Distribution::normal, 0, 1, 9}), InputError);
}

}  // namespace
}  // namespace clayplane
