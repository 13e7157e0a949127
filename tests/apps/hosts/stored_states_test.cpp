// version_1/ was written by the library of release 1.0, and must never be written again. Each file
// has PROPS, STRESS and STATEV in the middle of a test, then increments with the stresses that
// release went on to. The cemented clay is past its peak. The C interface's state is STATEV(6) on.
#include <gmock/gmock.h>

#include <algorithm>
#include <fstream>

#include "tests/apps/hosts/host.hpp"

namespace clayplane::hosts::testing {
namespace {

class StateOfRelease1 : public ::testing::TestWithParam<const char*> {
 protected:
  /// Empty at the end of the file.
  Numbers next_line() {
    std::string name;
    std::size_t count = 0;
    file_ >> name >> count;
    Numbers numbers(count);
    for (double& x : numbers) file_ >> x;
    return numbers;
  }

  /// Calls `advance` with each increment. It returns the stress, tension positive.
  template <class Advance>
  void expect_the_stresses_of_then(Advance advance) {
    int increments = 0;
    for (Numbers dstran; !(dstran = next_line()).empty(); ++increments) {
      const Numbers expected = next_line();
      EXPECT_THAT(advance(dstran),
                  ::testing::Pointwise(::testing::DoubleNear(1e-4 * -expected[0]), expected));
    }
    EXPECT_EQ(increments, 6);
  }

 private:
  std::ifstream file_{std::string(CLAYPLANE_SOURCE_DIR "/tests/apps/hosts/version_1/") +
                      GetParam() + ".txt"};
};

TEST_P(StateOfRelease1, GoesOnInTheUmat) {
  Point host({.props = next_line()}, no_step);
  host.stress = next_line();
  host.statev = next_line();
  ASSERT_EQ(host.statev.at(statev::version), 1);
  const std::string said = messages_of([&] {
    expect_the_stresses_of_then([&](const Numbers& dstran) {
      EXPECT_TRUE(host.advance(dstran));
      return host.stress;
    });
  });
  // The law of that release depends on the planes once it softens, which is said once.
  EXPECT_EQ(std::ranges::count(said, '\n'), GetParam() == std::string("multiplane_cemented"))
      << said;
  EXPECT_EQ(host.statev[statev::version], statev_version);
}

TEST_P(StateOfRelease1, GoesOnInTheCInterface) {
  const Numbers numbers = next_line();
  Props props;
  props.read(Interface::umat, umat_model(numbers), numbers);
  const CMaterial material = c_material(
      *props.model, "", to_settings(props.model->parameters, props.values), props.tolerance);
  next_line();
  Numbers state = next_line();
  state.erase(state.begin(), state.begin() + statev::first_state);
  ASSERT_EQ(state.size(), clayplane_state_size(material.get()));
  expect_the_stresses_of_then([&](const Numbers& dstran) {
    EXPECT_EQ(clayplane_update(material.get(), state.data(), scaled(-1, dstran).data(),
                               state.data(), 0, nullptr),
              CLAYPLANE_OK);
    return scaled(-1, std::span(state).first(6));
  });
}

INSTANTIATE_TEST_SUITE_P(Hosts, StateOfRelease1,
                         ::testing::Values("multiplane", "multiplane_cemented", "cam_clay",
                                           "double_surface", "bounding_surface",
                                           "coupled_anisotropy"),
                         [](const auto& test) { return std::string(test.param); });

}  // namespace
}  // namespace clayplane::hosts::testing
