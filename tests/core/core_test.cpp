#include <gtest/gtest.h>

#include "core/names.hpp"
#include "core/parameters.hpp"
#include "core/tensor.hpp"

namespace clayplane {
namespace {

const Tensor<double> general{3, -1, 2, 0.5, -1.5, 0.25};

TEST(Tensor, InvariantsOfATriaxialState) {
  const Tensor<double> stress{300, 150, 150};
  EXPECT_DOUBLE_EQ(mean(stress), 200);
  EXPECT_DOUBLE_EQ(q_squared(stress), 150 * 150);
  const Vector6 strain{0.02, -0.01, -0.01};
  EXPECT_DOUBLE_EQ(shear_measure(from_engineering(strain.data())), 0.02);
}

TEST(Tensor, RotationKeepsTheInvariantsAndMovesAxes) {
  const Matrix3 turn{0.6, -0.8, 0, 0.48, 0.36, -0.8, 0.64, 0.48, 0.6};
  const Tensor<double> turned = rotated(turn, general);
  EXPECT_NEAR(trace(turned), trace(general), 1e-14);
  EXPECT_NEAR(dot(turned, turned), trace(matrix_square(general)), 1e-13);
  EXPECT_NEAR(determinant(turned), determinant(general), 1e-13);
  const Tensor<double> off = rotated(turn, outer({1, 0, 0})) - outer({0.6, 0.48, 0.64});
  EXPECT_LT(dot(off, off), 1e-30);
}

TEST(Names, SuggestsOnlyWhatIsNear) {
  const std::vector<std::string_view> known{"lambda", "kappa", "M"};
  EXPECT_EQ(nearest_name("lmabda", known), "lambda");
  EXPECT_EQ(nearest_name("m", known), "M");
  EXPECT_EQ(nearest_name("x", known), "");
  EXPECT_EQ(unknown_name("key", "colour", known),
            "unknown key 'colour'; choose from: lambda, kappa, M");
}

TEST(Range, KeepsItsEndsApartAndRefusesNan) {
  EXPECT_TRUE(Range::closed(0, infinity).holds(infinity));
  EXPECT_FALSE(Range::at_least(0).holds(infinity));
  EXPECT_FALSE(Range::above(0).holds(0));
  EXPECT_FALSE(Range{}.holds(unset));
  EXPECT_EQ(Range::closed(0, infinity).text(), "at least 0, or inf");
  EXPECT_EQ(Range::closed(0.16, 1.8).text(), "from 0.16 to 1.8");
}

}  // namespace
}  // namespace clayplane
