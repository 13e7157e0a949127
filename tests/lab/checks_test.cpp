#include <gmock/gmock.h>

#include "tests/lab/support.hpp"

namespace clayplane::test::checks {
namespace {

using enum TestKind;
using ::testing::HasSubstr;

template <class Check>
void expect_refusal(const Check& check, const std::string& field, const std::string& words) {
  try {
    check();
    ADD_FAILURE() << "accepted, but expected: " << words;
  } catch (const InputError& error) {
    EXPECT_EQ(error.field(), field) << error.what();
    EXPECT_THAT(error.what(), HasSubstr(words));
  }
}

TEST(StageCheck, NamesTheKeyAndTheCause) {
  struct Case {
    Stage stage;
    std::string field;
    std::string words;
  };
  const std::vector<Target> strain{{"eps_11", 0.1}};
  const Cycle loop{"deviator", {50, -50}};
  const Drainage undrained = Drainage::undrained;
  const std::vector<Case> cases{
      {{.until = {{"eps_11", 15}}}, "until.eps_11", "for 15 % write 0.15"},
      {{.until = {{"eps11", 0.1}}}, "until.eps11", "did you mean 'eps_11'"},
      {{.until = {{"cycle", 3}}}, "until.cycle", "unknown target"},
      {{.until = {{"q", unset}}}, "until.q", "finite"},
      {{.until = {{"q", -50}}}, "until.q", "use deviator"},
      {{.until = {{"p", 0}}}, "until.p", "above 0"},
      {{.until = {{"p", 2e8}}}, "until.p", "kPa"},
      {{.until = {{"eta", -1}}}, "until.eta", "direction"},
      {{.test = stress_ratio, .k = 0.6, .until = {{"eta", 1}}}, "until.eta", "does not change"},
      {{.until = {{"double_amplitude", 0.05}}}, "until.double_amplitude", "needs cycle"},
      {{.until = {{"double_amplitude", 5}}, .cycle = loop}, "until.double_amplitude", "write 0.05"},
      {{.test = unconfined, .until = {{"eps_11", -0.1}}}, "until.eps_11", "only compresses"},
      {{.test = unconfined, .drainage = Drainage::constant_p}, "drainage", "not constant_p"},
      {{.test = hollow_cylinder, .b = 0.5, .until = strain}, "angle", "needs angle"},
      {{.test = true_triaxial, .b = 0, .lode_angle = 0, .until = strain}, "lode_angle", "not both"},
      {{.lode_angle = 0, .until = strain}, "lode_angle", "takes no"},
      {{.test = probe, .angle = 0}, "size", "needs size"},
      {{.cycle = Cycle{"eta", {0.5, 0.1}}}, "cycle.eta", "only stand in until"},
      {{.until = {{"ocr", 0.5}}}, "until.ocr", "at least 1"},
      {{.until = {{"sigma_33", 100}}},
       "until.sigma_33",
       "does not change in this drained triaxial"},
      {{.until = {{"u", 10}}}, "until.u", "does not change"},
      {{.drainage = undrained, .until = {{"eps_v", 0.01}}}, "until.eps_v", "does not change"},
      {{.drainage = undrained, .until = {{"e", 0.9}}}, "until.e", "does not change"},
      {{.drainage = Drainage::constant_p, .until = {{"p", 9}}}, "until.p", "does not change"},
      {{.test = isotropic, .until = {{"q", 10}}}, "until.q", "does not change"},
      {{.test = oedometer, .until = {{"sigma_11", -5}}}, "until.sigma_11", "above 0"},
      {{.test = simple_shear, .until = {{"q", 0}}}, "until.q", "use tau_12"},
      {{.direction = Direction::extension, .until = strain}, "until.eps_11", "write eps_11 = -0.1"},
      {{}, "until", "needs until, cycle or file"},
      {{.test = oedometer, .drainage = undrained, .until = strain}, "drainage", "always drained"},
      {{.b = 0.5, .until = strain}, "b", "takes no b"},
      {{.test = true_triaxial, .until = strain}, "b", "needs b"},
      {{.test = true_triaxial, .b = 2, .until = strain}, "b", "from 0 to 1"},
      {{.test = stress_ratio, .k = 0, .until = strain}, "k", "not 0"},
      {{.test = rotation}, "angle", "needs angle"},
      {{.test = rotation, .angle = infinity}, "angle", "not inf"},
      {{.test = general}, "change", "needs change"},
      {{.test = general, .change = {{"gamma_12", 20}}}, "change.gamma_12", "write 0.2"},
      {{.test = general, .change = {{"p", 20}}}, "change.p", "not a component"},
      {{.test = general, .change = {{"eps_11", 0}, {"sigma_11", 0}}},
       "change.sigma_11",
       "same component"},
      {{.test = table}, "file", "needs file"},
      {{.test = table, .history = history({"eps_11"}, {0.5, 1.5})}, "file", "row 2"},
      {{.test = table, .history = history({"eps_11"}, {})}, "file", "no rows"},
      {{.history = history({"eps_11", "q"}, {0.1, 5})}, "file", "one column"},
      {{.until = strain, .rows = 0}, "rows", "from 1 to 1000000"},
      {{.until = strain, .cycles = 5}, "cycles", "needs cycle"},
      {{.cycle = loop, .cycles = most_cycles + 1}, "cycles", "from 1 to 100000"},
      {{.cycle = Cycle{"deviator", {5, 5}}}, "cycle.deviator", "must differ"},
      {{.cycle = Cycle{"q", {50, -50}}}, "cycle.q", "use deviator"},
      {{.cycle = Cycle{"eps_11", {0.1, 0}}, .cycles = 20, .growth = {{0.1, 0}}},
       "growth",
       "last cycle"},
  };
  for (const Case& one : cases) {
    expect_refusal([&] { check_stage(one.stage, find_model("cam_clay")); }, one.field, one.words);
  }
}

TEST(StageCheck, LimitsTheSumOfTheStages) {
  const auto check = [](const std::vector<Stage>& stages) {
    return [stages] { check_stages(stages, find_model("cam_clay")); };
  };
  const Stage long_one{.until = {{"eps_11", 0.1}}, .rows = most_rows};
  const Stage cyclic{.cycle = Cycle{"deviator", {50, -50}}, .cycles = most_cycles};
  Stage unthinned = cyclic;
  unthinned.every = 1;
  EXPECT_NO_THROW(check({long_one})());
  EXPECT_NO_THROW(check({cyclic})());
  expect_refusal(check({}), "stage", "from 1 to");
  expect_refusal(check({long_one, long_one}), "stage.2.rows", "too many");
  expect_refusal(check({cyclic, cyclic}), "stage.2.cycles", "too many");
  expect_refusal(check({unthinned}), "stage.1.rows", "too many");
}

TEST(StageNames, AreReadInAnyLetterCaseOrCorrected) {
  EXPECT_EQ(parse_test("True_Triaxial"), true_triaxial);
  EXPECT_EQ(name(parse_drainage("constant_p")), "constant_p");
  expect_refusal([] { parse_test("odometer"); }, "test", "did you mean 'oedometer'");
}

TEST(StageDefaults, AreFilledInWhereTheyApply) {
  const Stage cyclic = with_defaults({.cycle = Cycle{"deviator", {50, -50}}});
  EXPECT_EQ(cyclic.drainage, Drainage::drained);
  EXPECT_EQ(cyclic.rows, 20);
  EXPECT_EQ(cyclic.cycles, 1);
  const Stage plain = with_defaults({.test = oedometer, .until = {{"eps_11", 0.1}}});
  EXPECT_EQ(plain.rows, 100);
  EXPECT_FALSE(plain.drainage || plain.cycles);
  EXPECT_NO_THROW(check_stages(std::vector{cyclic, plain}, find_model("cam_clay")));
}

TEST(LoadedPair, OfAGeneralStageIsTheComponentThatMovesMost) {
  const Stage stage{.test = general,
                    .change = {{"sigma_33", 50}, {"eps_11", 0.01}, {"gamma_13", -0.02}}};
  EXPECT_EQ(loaded_pair(stage).strain, column::gamma_13);
  EXPECT_EQ(loaded_pair(stage).stress, column::tau_13);
}

TEST(RecordingCheck, NamesTheKeyAndTheCause) {
  const auto check = [](const Recording& recording) {
    return [=] { check_recording(recording, 2, find_model("cam_clay")); };
  };
  const auto crossing = MomentRequest::Kind::crossing;
  EXPECT_NO_THROW(check({})());
  expect_refusal(check({.moments = {{.name = "a", .stage = 3}}}), "moments", "last stage is 2");
  expect_refusal(check({.moments = {{"a"}, {"a"}}}), "moments", "two moments");
  expect_refusal(check({.moments = {{"a", crossing, 0, {"eps_11", 5}}}}), "moments", "0.05");
  expect_refusal(check({.angles = {unset}}), "angles", "degrees");
  expect_refusal(check({.frames = most_frames + 1}), "frames", "too many");
  expect_refusal([] { Section::normal_to({0, 0, 0}); }, "sections", "not zero");
}

}  // namespace
}  // namespace clayplane::test::checks
