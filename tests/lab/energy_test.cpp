// Whether a closed loop of stress can give out more work than it takes. The models' pages quote
// these figures.
#include <gmock/gmock.h>

#include "lab/driver/row.hpp"
#include "tests/lab/support.hpp"

namespace clayplane::test::energy {
namespace {

constexpr std::size_t rows_of_a_side = 40;

/// The work taken in by the third of three rounds of the square from (p, q) = (40, 10) to
/// (50, 20) kPa at OCR 8, in J/m3. `sense` 1 raises p first, and -1 raises q first.
double work_of_loop(const Material& material, int sense) {
  constexpr std::array<std::array<double, 2>, 4> corners{{{40, 10}, {50, 10}, {50, 20}, {40, 20}}};
  std::vector<double> stresses;
  for (int i = 0; i <= 12; ++i) {
    const auto [p, q] = corners.at((12 + sense * i) % 4);
    stresses.insert(stresses.end(), {p + 2 * q / 3, p - q / 3, p - q / 3});
  }
  const Stage loops{.test = TestKind::table,
                    .history = history({"sigma_11", "sigma_22", "sigma_33"}, stresses),
                    .rows = rows_of_a_side};
  const SpecimenResult result =
      run(specimen(material, {.stress = {40, 40, 40, 0, 0, 0}, .ocr = 8}, {loops}));
  EXPECT_TRUE(result.ok());
  const Rows& curve = result.curve;
  double work = 0;
  for (std::size_t i = curve.size() - 4 * rows_of_a_side; i < curve.size(); ++i) {
    work += 500 * dot(lab::stress_of(curve[i]) + lab::stress_of(curve[i - 1]),
                      lab::strain_of(curve[i]) - lab::strain_of(curve[i - 1]));
  }
  return work;
}

TEST(ClosedLoops, GiveWorkOutOfCamClayBecauseItsShearModulusGrowsWithP) {
  const Material clay = testing::StandardWorkload::material().with({{"e0", 1.0}});
  const double g_over_p = 1.5 * 0.4 / 1.3 * 2 / 0.04;
  const double gain = 1000 * (20 * 20 - 10 * 10) / (6 * g_over_p) * (1.0 / 40 - 1.0 / 50);
  EXPECT_NEAR(work_of_loop(clay, 1), -gain, 1e-3 * gain);
  EXPECT_NEAR(work_of_loop(clay, -1), gain, 1e-3 * gain);
}

TEST(ClosedLoops, GiveWorkOutOfThreeMoreModels) {
  EXPECT_NEAR(work_of_loop(ariake(0), 1), -3.7, 0.05);
  EXPECT_NEAR(work_of_loop(Material("double_surface", "black"), 1), -3.3, 0.05);
  EXPECT_NEAR(work_of_loop(Material("bounding_surface", "boston_blue"), 1), -3.7, 0.05);
}

TEST(ClosedLoops, GiveNoneOutOfCoupledElasticityWhichHasAPotential) {
  for (const char* coupling : {"logarithmic", "linear"}) {
    const Material clay("coupled_anisotropy", "kaolin", {{"coupling", coupling}});
    for (const int sense : {1, -1}) EXPECT_NEAR(work_of_loop(clay, sense), 0, 1e-3);
  }
}

}  // namespace
}  // namespace clayplane::test::energy
