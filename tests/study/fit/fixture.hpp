#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>

#include "clayplane/error.hpp"
#include "clayplane/fit.hpp"

namespace clayplane::test {

namespace fs = std::filesystem;
using testing::Contains;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

inline double number(const Material& material, const char* name) {
  return std::get<double>(material.parameters().at(name));
}

inline constexpr const char* clay = R"([material]
model = "cam_clay"
e0 = 1.2
)";
inline constexpr const char* undrained = R"(stage = { test = "triaxial", drainage = "undrained" }
)";

/// A folder with the curves of known Cam-clay, as `run` writes them.
class Fit : public testing::Test {
 protected:
  void SetUp() override {
    fs::remove_all(folder);
    fs::create_directories(folder);
    compute("shear", "p = 200",
            R"(test = "triaxial", drainage = "undrained", until = { eps_11 = 0.1 })");
  }
  void TearDown() override { fs::remove_all(folder); }

  void compute(const char* name, const std::string& initial, const std::string& stage) const {
    run_text("initial = { " + initial + " }\nstage = { " + stage + " }\noutput.report = false\n" +
                 clay + "lambda = 0.2\nkappa = 0.04\nM = 1.1\n",
             {.output = folder / name});
  }

  [[nodiscard]] fs::path write(const char* name, const std::string& text) const {
    std::ofstream(folder / name) << text;
    return folder / name;
  }

  /// M is free, and `keys` end the one test. The line of the first of them is 12.
  [[nodiscard]] fs::path case_with(const std::string& keys,
                                   const std::string& fit_keys = "free = ['M']") const {
    return write("case.toml", clay + ("lambda = 0.2\nkappa = 0.04\nM = 2\n[fit]\n" + fit_keys) +
                                  "\n[[test]]\nfile = 'shear/curves.csv'\ninitial = { p = 200 }\n" +
                                  keys);
  }

  void expect_refused(const fs::path& file, const char* words) const {
    EXPECT_THAT([&] { fit(file, {.output = folder / "out"}); },
                ThrowsMessage<InputError>(HasSubstr(words)));
    EXPECT_FALSE(fs::exists(folder / "out"));
  }

  fs::path folder = testing::TempDir() + "clayplane_fit_" +
                    testing::UnitTest::GetInstance()->current_test_info()->name();
};

}  // namespace clayplane::test
