// PROPS, STATEV, the material block, and input that cannot be used.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <sstream>

#include "clayplane/error.hpp"
#include "tests/apps/hosts/host.hpp"

namespace clayplane::hosts::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

const Numbers isotropic{-200, -200, -200, 0, 0, 0};
const Numbers undrained{-1e-3, 5e-4, 5e-4, 0, 0, 0};

Point cam_clay(const Settings& more = {}) {
  return {sample_block(find_model("cam_clay"), more), isotropic};
}

Numbers stress_after_step(Point point) {
  EXPECT_TRUE(point.advance(undrained));
  return point.stress;
}

// Users' input files hold these places. New models and parameters go at the end.
TEST(Props, ModelsAndParametersKeepTheirPlaces) {
  const std::vector<std::pair<const char*, const char*>> released{
      {"multiplane",
       "cement orientations e0 lambda kappa0 phi0 e_cr0 s_pi0 k_pR D xi_n xi_d damage_limit "
       "bedding fabric_anisotropy b_kappa b_p1 b_p2 b_c1 b_c2 phi_max b_f e_crmax b_e kappa p_b c "
       "phi e_cr k_rR m s_min stiffness_factor "},
      {"cam_clay", "lambda kappa M nu e0 "},
      {"double_surface", "kappa lambda e_cr0 phi g_p0 d nu m spacing e0 "},
      {"bounding_surface", "phi lambda kappa nu alpha m n gamma p_ref e0 "},
      {"coupled_anisotropy",
       "lambda kappa e0 M shear_modulus k0 gamma delta coupling c_pl c_p bedding sigma_vc mu_v "
       "hardening ks chi theta0 "}};
  double number = 0;
  for (const auto& [model, order] : released) {
    EXPECT_EQ(material_block(model, "", {}).props[prop::model], ++number);
    std::string names;
    for (const ParameterInfo& info : find_model(model).parameters) (names += info.name) += ' ';
    EXPECT_THAT(names, ::testing::StartsWith(order));
  }
}

TEST(Props, ZerosInTheHeaderAndMissingOrSparePlacesAreDefaults) {
  const Numbers expected = stress_after_step(cam_clay());
  Point brief = cam_clay();
  brief.props = {1, 2, 0, 0, 0, 0, 0, 0, 1, 0.2, 0.04, 1};
  EXPECT_EQ(stress_after_step(brief), expected);
  brief.props.resize(50, not_given);
  EXPECT_EQ(stress_after_step(brief), expected);
}

TEST(Props, AZeroThatMayBeAValueOrPaddingIsPointedOut) {
  Point brief = cam_clay();
  brief.props = {1, 2, 0, 0, 0, 0, 0, 0, 1, 0.2, 0.04, 1, 0, 0, 0};
  const Numbers usual = stress_after_step(cam_clay());
  EXPECT_THAT(messages_of([&] { EXPECT_EQ(stress_after_step(brief), usual); }),
              HasSubstr("zeros in PROPS from nu on are taken for padding"));
  brief.props[13] = not_given;
  const Numbers with_zero = stress_after_step(cam_clay({{"nu", 0.}}));
  EXPECT_NE(with_zero, usual);
  EXPECT_EQ(messages_of([&] { EXPECT_EQ(stress_after_step(brief), with_zero); }), "");
}

TEST(Props, AZeroInTheLastPlaceStaysAValue) {
  const ModelDescription& model = find_model("coupled_anisotropy");
  Numbers numbers = sample_block(model, {{"theta0", 0.}}).props;
  numbers.resize(50);
  Props props;
  props.read(Interface::umat, model, numbers);
  EXPECT_EQ(Parameters(model.parameters, props.values)["theta0"], 0);
}

TEST(Props, MultiplaneDecksOfRelease1GetTheDefaultsOfLaterParameters) {
  const ModelDescription& model = find_model("multiplane");
  const Numbers whole = material_block(model.name, "ariake", {{"cement", 9.}}).props;
  Props expected;
  expected.read(Interface::umat, model, whole);
  for (std::size_t count = 44; count <= 60; ++count) {
    Numbers deck(whole.begin(), whole.begin() + 44);
    deck.resize(count);
    Props props;
    props.read(Interface::umat, model, deck);
    EXPECT_THAT(props.values,
                ::testing::Pointwise(::testing::NanSensitiveDoubleEq(), expected.values));
    EXPECT_EQ(props.doubtful_zero, nullptr);
  }
}

TEST(Props, InfinitySurvivesAnInputDeck) {
  const MaterialBlock block = material_block("multiplane", "ariake", {{"damage_limit", infinity}});
  EXPECT_THAT(block.props, ::testing::Each(::testing::Le(1e30)));
  Props props;
  props.read(Interface::umat, *block.model, block.props);
  EXPECT_EQ(Parameters(props.model->parameters, props.values)["damage_limit"], infinity);
}

TEST(Props, EachElementMayHaveItsOwnWithoutAllocation) {
  std::vector<Point> points;
  points.reserve(100);
  for (int i = 0; i < 100; ++i)
    points.push_back(cam_clay({{"kappa", 0.01 + 0.001 * i}, {"pc", 400.}}));
  const Numbers shear{0, 0, 0, 1e-5, 0, 0};
  stress_after_step(points[0]);
  const std::size_t count = allocations();
  for (Point& point : points) point.advance(shear);
  EXPECT_EQ(allocations(), count);
  for (int i = 0; i < 100; ++i) {
    const double shear_modulus = 1.5 * (2 * 200 / (0.01 + 0.001 * i)) * 0.4 / 1.3;
    EXPECT_NEAR(points[i].stress[3], shear_modulus * 1e-5, 1e-12);
  }
}

TEST(Statev, APointsOwnStartReplacesThatOfProps) {
  Point own = cam_clay({{"pc", 300.}});
  own.statev[statev::ocr] = 2;
  own.statev[statev::void_ratio] = 1.5;
  ASSERT_TRUE(own.advance(Numbers(6)));
  EXPECT_THAT(own.statev, ElementsAre(2, -2, 0, 2, 1.5, 200, 200, 200, 0, 0, 0, 1.5, 400, 2.5));
}

TEST(Statev, TheHostsStressCountsNotTheStoredOne) {
  Point point = cam_clay({{"pc", 400.}});
  ASSERT_TRUE(point.advance(Numbers(6)));
  point.stress = {-100, -100, -100, 0, 0, 0};
  ASSERT_TRUE(point.advance({0, 0, 0, 1e-5, 0, 0}));
  EXPECT_NEAR(point.stress[3], 0.0461538 / 2, 1e-7);
}

TEST(BadInput, IsNamedOnceAndGivesNoStress) {
  const std::vector<std::pair<const char*, std::function<void(Point&)>>> faults{
      {"NPROPS is 4", [](Point& p) { p.props.resize(4); }},
      {"PROPS(1), the version of the layout, is 2", [](Point& p) { p.props[0] = 2; }},
      {"PROPS(2), the model, is 0 but must be one of: 1 multi", [](Point& p) { p.props[1] = 0; }},
      {"PROPS(3): tangent is 4", [](Point& p) { p.props[2] = 4; }},
      {"tolerance is 5", [](Point& p) { p.props[4] = 5; }},
      {"PROPS(6): stress_unit is -1", [](Point& p) { p.props[5] = -1; }},
      {"pc", [](Point& p) { p.props[6] = 100; }},
      {"PROPS(10): lambda is missing", [](Point& p) { p.props[9] = not_given; }},
      {"kappa", [](Point& p) { p.props[10] = 0.2; }},
      {"PROPS(12) is NaN", [](Point& p) { p.props[11] = NAN; }},
      {"PROPS(15) is 7", [](Point& p) { p.props.push_back(7); }},
      {"NSTATV is 3 but cam_clay needs 14", [](Point& p) { p.statev.resize(3); }},
      {"STATEV(1) is 3", [](Point& p) { p.statev[0] = 3; }},
      {"a state of model 4", [](Point& p) { p.statev[0] = 1, p.statev[1] = 4; }},
      {"p of STRESS is 0 kPa", [](Point& p) { p.stress = Numbers(6); }},
      {"p of STRESS is -1 kPa", [](Point& p) { p.stress = {1, 1, 1, 0, 0, 0}; }},
      {"STRESS holds NaN or infinity", [](Point& p) { p.stress[4] = infinity; }},
      {"not plane stress", [](Point& p) { p.stress.resize(3), p.ndi = 2; }},
  };
  for (const auto& [cause, spoil] : faults) {
    Point point = cam_clay();
    spoil(point);
    const Point before = point;
    const std::string said = messages_of([&] {
      EXPECT_FALSE(point.advance(no_step));
      EXPECT_EQ(point.stress, before.stress) << cause;
      EXPECT_GT(point.ddsdde[0], 0) << cause;
      for (int call = 0; call < 3; ++call) {
        point = before;
        EXPECT_FALSE(point.advance(undrained));
      }
      EXPECT_NE(stress_after_step(cam_clay()), isotropic);
    });
    EXPECT_THAT(said, HasSubstr(cause));
    EXPECT_EQ(std::ranges::count(said, '\n'), 1) << said;
    EXPECT_THAT(point.stress, ::testing::Each(::testing::IsNan())) << cause;
    EXPECT_EQ(point.statev, before.statev) << cause;
  }
}

TEST(BadInput, AWholeMeshOfItPrintsAFewLines) {
  const std::string said = messages_of([] {
    Point point = cam_clay();
    for (int i = 1; i < 1000; ++i) {
      point.stress = {400. + i, -200, -200, 0, 0, 0};
      EXPECT_FALSE(point.advance(undrained));
    }
  });
  EXPECT_EQ(std::ranges::count(said, '\n'), 5);
}

TEST(BadInput, DrotMustBeARotationOrZero) {
  const Matrix3 zero{};
  const Matrix3 mirror{1, 0, 0, 0, 1, 0, 0, 0, -1};
  const Matrix3 stretch{1.01, 0, 0, 0, 1, 0, 0, 0, 1};
  EXPECT_TRUE(cam_clay().advance(undrained, &zero));
  for (const Matrix3* drot : {&mirror, &stretch}) {
    EXPECT_THAT(messages_of([&] { EXPECT_FALSE(cam_clay().advance(undrained, drot)); }),
                HasSubstr("DROT is not a rotation"));
  }
}

TEST(BadInput, AHostWithoutPnewdtGetsNoStress) {
  Point point = cam_clay();
  point.has_pnewdt = false;
  messages_of([&] { point.advance({-0.9, -0.9, -0.9, 0, 0, 0}); });
  EXPECT_THAT(point.stress, ::testing::Each(::testing::IsNan()));
}

TEST(Block, HoldsThePropsEightToALine) {
  for (const ModelDescription* model : all_models()) {
    const MaterialBlock block = sample_block(*model);
    EXPECT_THAT(block.text, HasSubstr("*DEPVAR\n" + std::to_string(block.state_variables) + "\n"));
    std::istringstream lines(block.text.substr(block.text.find("UNSYMM\n") + 7));
    Numbers read;
    for (std::string line; std::getline(lines, line);) {
      EXPECT_EQ(read.size() % 8, 0U);
      std::istringstream words(line);
      for (std::string word; std::getline(words, word, ',');) read.push_back(std::stod(word));
    }
    EXPECT_THAT(read, ::testing::Pointwise(::testing::DoubleNear(1e-14), block.props));
  }
}

TEST(Block, MarksWhatIsLeftToFillInAndRefusesWhatIsWrong) {
  EXPECT_THAT(material_block("cam_clay", "", {}).text, ::testing::ContainsRegex("kappa +FILL IN"));
  const auto refuses = [](const Settings& settings, const char* cause) {
    EXPECT_THAT([&] { material_block("multiplane", "ariake", settings); },
                ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  refuses({{"cemnt", 9.}}, "cement");
  refuses({{"cement", -1.}}, "cement is -1");
  refuses({{"orientations", 3.}}, "orientations is 3");
  refuses({{"pc", 200.}, {"ocr", 2.}}, "not both");
  EXPECT_THAT(
      [] {
        material_block("multiplane", "", {{"orientations", -3.}});
      },
      ThrowsMessage<InputError>(HasSubstr("orientations is -3")));
}

TEST(Block, ReadsAssignments) {
  const Settings expected{{"cement", 9.},         {"pc", 4e2},
                          {"coupling", "linear"}, {"bedding", Vector3{0, 1, -0.5}},
                          {"limit", infinity},    {"slip", "1,5"}};
  EXPECT_EQ(parse_assignments({"material.cement=9", "initial.pc = 4e2", "coupling=\"linear\"",
                               "bedding=[0, 1, -0.5]", "limit=inf", "slip=1,5"}),
            expected);
  EXPECT_THROW(parse_assignments({"cement"}), InputError);
}

TEST(CInterface, SaysWhyItRefusesWithinTheRoomGiven) {
  char message[200];
  EXPECT_EQ(clayplane_create("camclay", nullptr, nullptr, 0, 0, message, sizeof message), nullptr);
  EXPECT_THAT(message, HasSubstr("cam_clay"));
  EXPECT_EQ(clayplane_create(nullptr, nullptr, nullptr, 0, 0, message, 6), nullptr);
  EXPECT_STREQ(message, "model");

  clayplane_material* clay = clayplane_create("multiplane", "ariake", nullptr, 0, 0, nullptr, 0);
  Numbers state(clayplane_state_size(clay));
  clayplane_initial_state initial{{300, 300, 300}, -200};
  EXPECT_EQ(clayplane_start(clay, &initial, state.data(), message, 200), CLAYPLANE_REFUSED);
  EXPECT_THAT(message, HasSubstr("pc"));
  initial.pc = 0;
  ASSERT_EQ(clayplane_start(clay, &initial, state.data(), message, 200), CLAYPLANE_OK);

  Numbers next(state.size());
  const double strain[6] = {NAN};
  const int status = clayplane_update(clay, state.data(), strain, next.data(), 0, nullptr);
  EXPECT_THAT(clayplane_describe(status), HasSubstr("NaN"));
  EXPECT_EQ(next, state);
  EXPECT_EQ(clayplane_update(clay, state.data(), strain, next.data(), 3, nullptr),
            CLAYPLANE_REFUSED);
  EXPECT_EQ(clayplane_rotate(clay, Matrix3{}.data(), state.data()), CLAYPLANE_REFUSED);
  clayplane_destroy(clay);
}

}  // namespace
}  // namespace clayplane::hosts::testing
