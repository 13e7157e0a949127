// MFront's generic interface, found by its symbols as MGIS finds it.
#include "apps/hosts/mgis.hpp"

#include <dlfcn.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <set>

#include "tests/apps/hosts/host.hpp"

namespace clayplane::hosts::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Pointwise;

constexpr double root2 = std::numbers::sqrt2;

Numbers with_shears_times(double factor, Numbers v) {
  for (std::size_t i = 3; i < v.size(); ++i) v[i] *= factor;
  return v;
}

struct BehaviourPoint {
  BehaviourPoint(const MaterialBlock& block, const Numbers& tensor_stress)
      : behaviour(mgis_behaviour(block)),
        properties(block.props),
        stress(with_shears_times(root2, tensor_stress)),
        strain(stress.size(), 0.01),
        variables(variable_room()),
        stiffness(stress.size() * stress.size()) {}

  template <class T>
  [[nodiscard]] T* symbol(const std::string& name) const {
    void* address = dlsym(RTLD_DEFAULT, (behaviour + "_" + name).c_str());
    if (address == nullptr) throw std::runtime_error("no symbol " + name);
    return reinterpret_cast<T*>(address);
  }

  [[nodiscard]] std::vector<std::string> names(const std::string& list,
                                               const std::string& hypothesis = "") const {
    const auto* first = symbol<const char* const>(hypothesis + list);
    return {first, first + *symbol<unsigned short>(hypothesis + "n" + list)};
  }

  /// A variable is a scalar or a full tensor.
  [[nodiscard]] std::size_t variable_room() const {
    const bool solid = stress.size() == 6;
    const std::string hypothesis = solid ? "Tridimensional_" : "";
    const std::size_t count = names("InternalStateVariables", hypothesis).size();
    const int* types = symbol<int>(hypothesis + "InternalStateVariablesTypes");
    return count + (solid ? 8 : 4) * std::count(types, types + count, 3);
  }

  /// `increment` has engineering shear strains. The point keeps the results of a success.
  int integrate(const Numbers& increment, double request = 4) {
    Numbers end_strain = with_shears_times(1 / root2, increment);
    for (std::size_t i = 0; i < strain.size(); ++i) end_strain[i] += strain[i];
    Numbers end_stress = stress;
    Numbers end_variables = variables;
    stiffness[0] = request;
    MgisData data{
        message.data(),
        1,
        stiffness.data(),
        &time_step_factor,
        &speed_of_sound,
        {strain.data(), stress.data(), &density, properties.data(), variables.data()},
        {end_strain.data(), end_stress.data(), &density, properties.data(), end_variables.data()}};
    const int result =
        symbol<MgisBehaviour>(stress.size() == 6 ? "Tridimensional" : "PlaneStrain")(&data);
    if (result == 1) strain = end_strain, stress = end_stress, variables = end_variables;
    return result;
  }

  std::string behaviour;
  Numbers properties, stress, strain, variables, stiffness;
  double time_step_factor = 1, speed_of_sound = 0, density = 1.6;
  std::array<char, 512> message{};
};

BehaviourPoint mgis_point(const char* model, const Numbers& stress, const Settings& more = {}) {
  return {sample_block(find_model(model), more, Interface::mgis), stress};
}

TEST_P(EveryModel, MgisGetsTheUmatsResultsInKelvinsNotationAndByRows) {
  for (const std::ptrdiff_t n : {6, 4}) {
    const Numbers stress(start.begin(), start.begin() + n);
    const Numbers increment(step.begin(), step.begin() + n);
    for (const auto& [request, word] :
         {std::pair{1., "elastic"}, {3., "continuum"}, {4., "consistent"}}) {
      const Point umat = after(3, point({{"tangent", word}}, stress), increment);
      BehaviourPoint mgis(sample_block(model, {}, Interface::mgis), stress);
      for (int i = 0; i < 3; ++i) ASSERT_EQ(mgis.integrate(increment, request), 1);
      EXPECT_THAT(mgis.stress, Pointwise(DoubleNear(1e-7), with_shears_times(root2, umat.stress)));
      const Numbers weights = with_shears_times(root2, Numbers(n, 1));
      for (std::ptrdiff_t k = 0; k < n * n; ++k) {
        EXPECT_NEAR(mgis.stiffness[k],
                    weights[k / n] * weights[k % n] * umat.ddsdde[k % n * n + k / n],
                    1e-4 * umat.ddsdde[0]);
      }
    }
  }
}

TEST_P(EveryModel, MgisFindsANameOfItsOwnForEveryValue) {
  const MaterialBlock block = material_block(model.name, first_preset(model), {}, Interface::mgis);
  const BehaviourPoint mgis(block, start);
  const auto properties = mgis.names("MaterialProperties");
  const auto variables = mgis.names("InternalStateVariables");
  EXPECT_EQ(std::set(properties.begin(), properties.end()).size(), block.props.size());
  EXPECT_EQ(std::set(variables.begin(), variables.end()).size(), variables.size());
  for (const std::size_t room :
       {mgis.variables.size(), BehaviourPoint(block, Numbers(4)).variables.size()}) {
    EXPECT_GE(room, block.state_variables);
    EXPECT_LT(room, block.state_variables + 9);
  }
  for (const std::string& name : properties) {
    EXPECT_THAT(block.text, HasSubstr("<material_property name=\"" + name + '"'));
  }
}

TEST(Mgis, APredictionAndTheSpeedOfSoundLeaveThePointAlone) {
  BehaviourPoint clay = mgis_point("cam_clay", {-200, -200, -200, 0, 0, 0});
  const BehaviourPoint before = clay;
  ASSERT_EQ(clay.integrate(step, 100 - 1), 1);
  const double constrained_modulus = 1e4 * 3 * 0.7 / 1.3;
  EXPECT_NEAR(clay.stiffness[0], constrained_modulus, 1e-8);
  EXPECT_NEAR(clay.speed_of_sound, std::sqrt(constrained_modulus / clay.density), 1e-9);
  EXPECT_EQ(clay.stress, before.stress);
  EXPECT_EQ(clay.variables, before.variables);
}

TEST(Mgis, APointWithoutStressHasAStiffnessButCannotBeStrained) {
  BehaviourPoint blank = mgis_point("cam_clay", no_step);
  EXPECT_EQ(messages_of([&] { EXPECT_EQ(blank.integrate(no_step), 1); }), "");
  EXPECT_GT(blank.stiffness[35], 0);
  messages_of([&] { EXPECT_EQ(blank.integrate(step), -1); });
  EXPECT_THAT(blank.message.data(), HasSubstr("clay needs an initial stress"));
}

TEST(Mgis, AFailureAsksForAShorterStep) {
  BehaviourPoint clay = mgis_point("cam_clay", start);
  messages_of([&] { EXPECT_EQ(clay.integrate({-0.9, -0.9, -0.9, 0, 0, 0}), -1); });
  EXPECT_EQ(clay.time_step_factor, 0.25);
  EXPECT_THAT(clay.message.data(), HasSubstr("void ratio"));
}

TEST(Mgis, MorePlanesNeedTheLargerBehaviour) {
  BehaviourPoint fine = mgis_point("multiplane", start, {{"orientations", 1024.}});
  EXPECT_EQ(fine.behaviour, "clayplane_multiplane_1024");
  EXPECT_EQ(fine.integrate(no_step), 1);
  fine.behaviour = "clayplane_multiplane";
  messages_of([&] { EXPECT_EQ(fine.integrate(no_step), -1); });
  EXPECT_THAT(fine.message.data(), HasSubstr("room for 256 planes"));
  EXPECT_THROW(mgis_point("multiplane", start, {{"orientations", 2000.}}), InputError);
}

}  // namespace
}  // namespace clayplane::hosts::testing
