// Hosts that call a UMAT, but not as Abaqus does.
#include <gmock/gmock.h>

#include <cmath>

#include "apps/hosts/incremental_driver.hpp"
#include "tests/apps/hosts/host.hpp"

namespace clayplane::hosts::testing {
namespace {

using ::testing::HasSubstr;

const Numbers crushing{-0.9, -0.9, -0.9, 0, 0, 0};

Point standard_point() { return {sample_block(find_model("cam_clay")), start}; }

/// Whatever PNEWDT says.
void drive(Point host, const Numbers& dstran, int increments) {
  for (; host.kinc <= increments; ++host.kinc) {
    host.advance(dstran);
    for (std::size_t i = 0; i < 6; ++i) host.stran[i] += dstran[i];
  }
}

Specimen standard_specimen(std::vector<Stage> stages) {
  return {Material("cam_clay", "", sample_settings(find_model("cam_clay"))),
          {.stress = {200, 150, 150}, .ocr = 2},
          std::make_shared<const std::vector<Stage>>(std::move(stages))};
}

TEST(CalculiX, GetsAPositivePnewdtForAFailureAndKeepsItsOwnOtherwise) {
  Point host = standard_point();
  host.pnewdt_on_entry = -1;
  EXPECT_TRUE(host.advance(step));
  messages_of([&] {
    for (const auto& [given, returned] :
         {std::pair{-1., 0.25}, {0., 0.25}, {0.1, 0.1}, {1., 0.25}}) {
      host.pnewdt_on_entry = given;
      host.advance(crushing);
      EXPECT_EQ(host.pnewdt, returned) << given;
    }
  });
}

TEST_P(EveryModel, ACallWithoutStrainGivesTheStiffnessWhateverDrotHolds) {
  const Point clean = after(1, point(), no_step);
  for (const Matrix3& drot : {Matrix3{NAN, 1e300, 3, 0, 4e-310}, Matrix3{6.9e-310, 5e-324}}) {
    Point host = point();
    host.ddsdde.assign(36, NAN);
    ASSERT_TRUE(host.advance(no_step, &drot));
    EXPECT_EQ(host.ddsdde, clean.ddsdde);
    EXPECT_EQ(host.statev, clean.statev);
  }
}

TEST(IncrementalDriverDeathTest, AHostThatIgnoresPnewdtIsStopped) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  Point bad = standard_point();
  bad.props[10] = -1;
  const auto failed = ::testing::ExitedWithCode(1);
  EXPECT_EXIT(drive(bad, step, 2), failed, "kappa is -1.*without reading PNEWDT");
  EXPECT_EXIT(drive(standard_point(), crushing, 2), failed, "without reading PNEWDT");
}

TEST(IncrementalDriver, AHostThatCutsBackIsNotStopped) {
  Point host = standard_point();
  const std::string said = messages_of([&] {
    for (; host.kinc < 4; ++host.kinc) {
      EXPECT_FALSE(host.advance(crushing));
      EXPECT_TRUE(host.advance(step));
      host.stran = scaled(host.kinc, step);
    }
  });
  EXPECT_THAT(said, ::testing::Not(HasSubstr("stopped")));
}

TEST(IncrementalDriver, GetsTheMaterialAndTheStartInItsOwnSign) {
  const auto files =
      incremental_driver_files(standard_specimen({{.until = {{"eps_11", 0.01}}}}), {});
  EXPECT_THAT(files[0].text, HasSubstr("\n14\n1 # version\n2 # model\n0 # tangent\n"));
  EXPECT_THAT(files[0].text, HasSubstr("\n2 # ocr\n-999 # void_ratio\n0.2 # lambda\n"));
  EXPECT_THAT(files[1].text, HasSubstr("\n-200\n-150\n-150\n0\n0\n0\n14\n0\n"));
}

TEST(IncrementalDriver, GetsAStepForEachStraightStretchOfTheTest) {
  const Specimen specimen = standard_specimen(
      {{.test = TestKind::oedometer, .until = {{"sigma_11", 250}}, .rows = 10},
       {.drainage = Drainage::undrained, .cycle = Cycle{"eps_11", {1e-3, -2e-5}}, .rows = 2}});
  const std::string cell =
      "sd2 - sd3 = 0.0\ned1 + ed2 + ed3 = 0.0\nsd4 = 0.0\nsd5 = 0.0\nsd6 = 0.0\n";
  EXPECT_EQ(incremental_driver_files(specimen, {})[2].text,
            "output.txt # written by clayplane\n"
            "*ObeyRestrictions\n20 8 1.0\n"
            "sd1 = -50.0\ned2 = 0.0\ned3 = 0.0\ned4 = 0.0\ned5 = 0.0\ned6 = 0.0\n"
            "*ObeyRestrictions\n4 8 1.0\ned1 = -0.001\n" +
                cell + "*ObeyRestrictions\n6 8 1.0\ned1 = 0.00102\n" + cell + "*End\n");
}

TEST(IncrementalDriver, GetsNoTestThatFails) {
  EXPECT_THROW(incremental_driver_files(standard_specimen({{.until = {{"deviator", 5000}}}}), {}),
               InputError);
}

}  // namespace
}  // namespace clayplane::hosts::testing
