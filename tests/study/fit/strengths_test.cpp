#include <fmt/core.h>

#include <cmath>

#include "tests/study/fit/fixture.hpp"

namespace clayplane::test {
namespace {

using testing::DoubleNear;
using testing::IsEmpty;

/// Of Modified Cam-clay with an OCR up to 2, at the critical state.
double cam_clay_su(double p, double ocr) { return 1.1 / 2 * p * std::pow(ocr / 2, 1 - 0.04 / 0.2); }

class Strengths : public Fit {
 protected:
  [[nodiscard]] fs::path treated(const std::string& table, const std::string& keys = "") const {
    static_cast<void>(write("qu.csv", table));
    return write(
        "case.toml",
        "material = { model = 'multiplane', preset = 'ariake' }\n[[strengths]]\nfile = 'qu.csv'\n" +
            keys);
  }
};

TEST_F(Strengths, AloneGiveTheClosedFormOfCamClay) {
  std::string rows = "Sample;Consolidation pressure (kPa);OCR;cu [MPa];Remarks\n";
  for (const auto& [p, ocr] : {std::pair{100.0, 1.0}, {200, 1.5}, {50, 2}, {400, 1}}) {
    rows += fmt::format("B{};{};{};{:.7f};firm\n", p, p, ocr, cam_clay_su(p, ocr) / 1000);
  }
  static_cast<void>(write("su.csv", rows));
  const FitResult result = fit(
      write("case.toml",
            clay + std::string("lambda = 0.2\n[fit]\nfree = ['M', 'kappa']\n[[strengths]]\nfile = "
                               "'su.csv'\nvalidation.Sample = 'B400'")),
      {.output = folder / "out"});
  EXPECT_THAT(result.parameters["value"],
              ElementsAre(DoubleNear(1.1, 0.001), DoubleNear(0.04, 3e-4)));
  EXPECT_THAT(result.warnings, IsEmpty());
  EXPECT_THAT(result.misfits.column("test").texts, ElementsAre("B100", "B200", "B50", "B400"));
  EXPECT_THAT(result.misfits.column("role").texts,
              ElementsAre("fitted", "fitted", "fitted", "validation"));
  EXPECT_THAT(result.comparison["at"], ElementsAre(100, 200, 50, 400));
  EXPECT_NEAR(result.comparison["computed"][3], cam_clay_su(400, 1), 0.2);
  EXPECT_THAT(result.summary, HasSubstr("su from column 'cu [MPa]' in MPa"));
  EXPECT_THAT(result.summary, HasSubstr("not used: Remarks"));
  EXPECT_TRUE(fs::exists(folder / "out/figures/undrained_strengths.svg"));
}

TEST_F(Strengths, CountBesideCurvesByTheirWeight) {
  const auto fitted = [&](double weight) {
    return fit(case_with(fmt::format("{}[[test]]\nsu = {}\ninitial.p = 100\nweight = {}", undrained,
                                     1.3 * cam_clay_su(100, 1), weight)));
  };
  const FitResult light = fitted(1e-4);
  EXPECT_NEAR(number(light.material, "M"), 1.1, 0.002);
  EXPECT_NEAR(light.misfits["peak_error"][1], 1 / 1.3 - 1, 0.002);
  EXPECT_NEAR(light.misfits["misfit"][1], std::log(1.3), 0.002);
  EXPECT_THAT(light.warnings,
              ElementsAre(ContainsRegex("misses 1 of 1 strengths.*su is 23 % low")));
  EXPECT_NEAR(number(fitted(1e4).material, "M"), 1.3 * 1.1, 0.005);
}

TEST_F(Strengths, FollowTheStageThatIsGiven) {
  const auto computed = [&](const std::string& stage) {
    return fit(case_with(fmt::format("{}[[test]]\nsu = 60\ninitial.p = 100\nstage = {{ drainage = "
                                     "'undrained', {} }}",
                                     undrained, stage),
                         ""),
               {.overrides = {"material.M=1.1"}})
        .misfits["computed_peak"][1];
  };
  EXPECT_NEAR(computed("test = 'triaxial', direction = 'extension'"), cam_clay_su(100, 1), 0.05);
  EXPECT_NEAR(computed("test = 'simple_shear'"), 2 / std::sqrt(3) * cam_clay_su(100, 1), 0.1);
  EXPECT_LT(computed("test = 'triaxial', until.eps_11 = 0.003"), 0.8 * cam_clay_su(100, 1));
}

TEST_F(Strengths, UnconfinedOnesGiveBackTheCohesionThatMadeThem) {
  const Result made = run_text(
      "material = { model = 'multiplane', preset = 'ariake' }\nstage.test = "
      "'unconfined'\nvary.'material.cement' = [9, 12, 15, 18]\noutput.report = false");
  std::string rows = "cement_pct,UCS (kPa)\n";
  for (std::size_t i = 0; i < 4; ++i)
    rows += fmt::format("{},{}\n", 9 + 3 * i, made.summary["qu"][i]);
  const FitResult result =
      fit(treated(rows, "validation = { cement_pct = [18] }\n[fit]\nfree = ['b_c1', 'b_c2']"),
          {.overrides = {"material.b_c1=100", "material.b_c2=0.05"}});
  EXPECT_THAT(result.parameters["value"],
              ElementsAre(DoubleNear(18.4, 0.4), DoubleNear(0.19, 0.002)));
  EXPECT_EQ(result.misfits.column("test").texts[3], "cement 18");
  EXPECT_NEAR(result.misfits["peak_error"][3], 0, 0.01);
}

TEST_F(Strengths, AnUnconfinedCurveIsFittedByItsAxialStress) {
  const std::string material =
      "material = { model = 'multiplane', preset = 'ariake', cement = 12 }\n";
  const Result made =
      run_text(material + "stage = { test = 'unconfined', rows = 60 }\noutput.report = false");
  std::string rows = "Axial strain (%),Axial stress (kPa)\n";
  for (std::size_t i = 0; i < made.curves.rows; ++i)
    rows += fmt::format("{},{}\n", 100 * made.curves["eps_11"][i], made.curves["q"][i]);
  static_cast<void>(write("uc.csv", rows));
  const FitResult result =
      fit(write("case.toml", material + "test = { file = 'uc.csv', stage.test = 'unconfined' }"));
  EXPECT_LT(result.misfit, 0.005);
  EXPECT_NEAR(result.misfits["measured_peak"][0] / made.summary["qu"][0], 1, 0.01);
}

TEST(FitExamples, PredictTheRichestMixFromStrengths) {
  const FitResult result = fit(CLAYPLANE_SOURCE_DIR "/examples/fit/strengths.toml");
  ASSERT_EQ(result.misfits.rows, 10);
  EXPECT_THAT(result.warnings, IsEmpty());
  EXPECT_EQ(result.misfits.column("role").texts.back(), "validation");
  EXPECT_THAT(result.misfits["peak_error"], testing::Each(DoubleNear(0, 0.1)));
}

TEST_F(Strengths, ReadAlikeHoweverTheyAreWritten) {
  for (const auto& [table, keys] : std::vector<std::pair<std::string, std::string>>{
           {"cement,qu\n9,200\n12,450\n", ""},
           {"Aw,q_u\n%,MPa\n9,0.2\n12,0.45\n", ""},
           {"Cement content;\"qu, kN/m²\"\n9 %;200,0\n12 %;450,0\n", ""},
           {"cement%,D,qu_kPa\n9,50,200\n10,50,n/a\n12,50,450\n", ""},
           {"C,strength,days\n0.09,200,28\n0.09,90,7\n0.12,450,28\n",
            "columns = { cement = 'C', qu = 2 }\nunits = { cement = 'fraction', stress = 'kPa' "
            "}\nwhere.days = 28"},
           // The top of the case describes triaxial tests, which are nothing to a qu.
           {"cement,qu\n9,200\n12,450\n",
            "[[test]]\nsu = 50\n[initial]\np = 200\n[[stage]]\ntest = 'triaxial'\ndrainage = "
            "'undrained'"}}) {
    SCOPED_TRACE(table);
    const ResultTable found = fit(treated(table, keys)).comparison;
    EXPECT_THAT(std::span(found["at"]).last(2),
                ElementsAre(DoubleNear(9, 1e-9), DoubleNear(12, 1e-9)));
    EXPECT_THAT(std::span(found["measured"]).last(2),
                ElementsAre(DoubleNear(200, 1e-9), DoubleNear(450, 1e-9)));
    EXPECT_NEAR(found["computed"].back(), 435, 15);
  }
}

TEST_F(Strengths, NameThePlaceAndTheCauseOfBadInput) {
  expect_refused(treated("cement,load\n9,200\n"), "no column is named as a strength");
  expect_refused(treated("cement,qu,su\n9,200,100\n"), "one of su");
  expect_refused(treated("cement,qu (kPa),UCS (MPa)\n9,200,0.2\n"), "could both be qu");
  expect_refused(treated("cement,UCS\n9,2\n"), "has no unit");
  expect_refused(treated("cement,qu (kN)\n9,2\n"), "cannot be turned into kPa");
  expect_refused(treated("cement (kg/m3),qu\n90,200\n"), "cannot be turned into %");
  expect_refused(treated("cement,qu\n0.1,200\n0.2,500\n"), "no value above 1");
  expect_refused(treated("cement,qu\n9,200\n12,>400\n14,600\n"),
                 "qu.csv:3: column 'qu' holds '>400'");
  expect_refused(treated("cement,qu\n9,200\n,210\n"), "qu.csv:3: column 'cement' is empty");
  expect_refused(treated("cement,qu\n9,200\n12,-450\n"), "qu.csv:3: strengths.1.qu");
  expect_refused(treated("cement,qu\n9,200\n120,450\n"), "qu.csv:3:");
  expect_refused(treated("cement,qu\n0,20\n9,200\n"),
                 "qu.csv:2: strengths.1.initial needs p, the suction");
  expect_refused(treated("cement,su\n9,200\n"), "needs p");
  expect_refused(treated("cement,qu\n9,200\n", "stage.test = 'triaxial'"),
                 "case.toml:4: strengths.1.stage: qu is");
  expect_refused(treated("p,su\n90,200\n", "stage.test = 'triaxial'"), "su is an undrained");
  expect_refused(treated("cement,qu\n9,200\n", "validation.cement = 10"), "no row has '10'");
  expect_refused(treated("cement,qu\n9,200\n", "columns.cemnt = 1"), "did you mean 'cement'?");
  expect_refused(treated("cement,qu\n9,200\n", "[fit]\nfree = ['b_c1', 'b_c2']"),
                 "give only 1 to compare");
  expect_refused(case_with("su = 20"), "in place of a file");
  std::string many = "cement,qu\n";
  for (int i = 0; i <= 1000; ++i) many += "9,200\n";
  expect_refused(treated(many), "1001 strengths are more than the 1000");
  EXPECT_THAT(fit(treated("cement dose,qu\n9,200\n", "material.cement = 9")).warnings,
              ElementsAre(HasSubstr("column 'cement dose' is not used")));
}

}  // namespace
}  // namespace clayplane::test
