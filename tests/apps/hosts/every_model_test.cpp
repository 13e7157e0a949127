// What the UMAT and the C interface promise for each registered model.
#include <gmock/gmock.h>

#include <cmath>
#include <memory>

#include "clayplane/batch.hpp"
#include "tests/apps/hosts/host.hpp"

namespace clayplane::umat::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

// Tension positive, with no two components alike.
const Numbers start{-66, -51, -57, 4, -2, 3};
const Numbers step{-10e-4, 2e-4, 3e-4, 4e-4, 5e-4, 6e-4};
const Numbers no_step(6);

template <class Values>
Numbers scaled(double factor, const Values& values) {
  Numbers result;
  for (const double x : values) result.push_back(factor * x);
  return result;
}

Vector6 flipped(const Numbers& v) { return {-v[0], -v[1], -v[2], -v[3], -v[4], -v[5]}; }

Numbers turned_stress(const Matrix3& r, const Numbers& stress) {
  return scaled(1, rotated(r, tensor_at(stress.data())).c);
}

Numbers turned_strain(const Matrix3& r, const Numbers& strain) {
  return scaled(1, to_engineering(rotated(r, from_engineering(strain.data()))));
}

const Matrix3 turn{2. / 7, 3. / 7, 6. / 7, 6. / 7, 2. / 7, -3. / 7, -3. / 7, 6. / 7, -2. / 7};
const Matrix3 turn_by_columns = transposed(turn);

class EveryModel : public ::testing::TestWithParam<const ModelDescription*> {
 protected:
  const ModelDescription& model = *GetParam();

  [[nodiscard]] Point point(const Settings& more = {}, const Numbers& stress = start) const {
    return {sample_block(model, more), stress};
  }

  static Point after(int steps, Point point, const Numbers& dstran = step) {
    for (int i = 0; i < steps; ++i) EXPECT_TRUE(point.advance(dstran));
    return point;
  }
};

TEST_P(EveryModel, GivesTheBatchsStressAndTangentsInTheHostsSignAndOrder) {
  Batch batch(Material(model.name, first_preset(model), sample_settings(model)), 1,
              {.stress = flipped(start)});
  for (int i = 0; i < 5; ++i) {
    ASSERT_EQ(batch.update(flipped(step)), 0U);
    batch.commit();
  }
  for (const auto& [word, kind] : {std::pair{"elastic", Tangent::elastic},
                                   {"continuum", Tangent::continuum},
                                   {"consistent", Tangent::consistent}}) {
    const Point host = after(5, point({{"tangent", word}}));
    EXPECT_THAT(host.stress, Pointwise(DoubleNear(1e-8), scaled(-1, batch.stress())));
    const Numbers tangent = batch.tangent(kind);
    for (std::size_t k = 0; k < 36; ++k) {
      EXPECT_NEAR(host.ddsdde[6 * (k % 6) + k / 6], tangent[k], 1e-5 * tangent[0]) << word << k;
    }
  }
}

TEST_P(EveryModel, FourComponentsAreSixWithoutShearStrainOutOfThePlane) {
  const Point plane = after(5, point({}, {-66, -51, -57, 4}), {-1e-3, 2e-4, 3e-4, 4e-4});
  const Point solid =
      after(5, point({}, {-66, -51, -57, 4, 0, 0}), {-1e-3, 2e-4, 3e-4, 4e-4, 0, 0});
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_EQ(plane.stress[i], solid.stress[i]);
    for (std::size_t j = 0; j < 4; ++j) EXPECT_EQ(plane.ddsdde[4 * j + i], solid.ddsdde[6 * j + i]);
  }
}

TEST_P(EveryModel, TakesTheHostsUnitAndShearOrder) {
  const auto swapped = [](Numbers v) {
    std::swap(v[4], v[5]);
    return v;
  };
  const Point plain = after(3, point());
  const Point kratos = after(
      3, point({{"stress_unit", 0.001}, {"shear_order", "kratos"}}, scaled(1000, swapped(start))),
      swapped(step));
  EXPECT_THAT(kratos.stress, Pointwise(DoubleNear(1e-5), scaled(1000, swapped(plain.stress))));
  EXPECT_NEAR(kratos.ddsdde[6 * 5 + 0], 1000 * plain.ddsdde[6 * 4 + 0], 0.01 * plain.ddsdde[0]);
}

TEST_P(EveryModel, DrotTurnsBeddingPlanesAndHistory) {
  const Numbers expected = turned_stress(turn, after(6, point()).stress);
  for (const int steps_before : {0, 3}) {
    Point host = after(steps_before, point());
    host.stress = turned_stress(turn, host.stress);
    ASSERT_TRUE(host.advance(turned_strain(turn, step), &turn_by_columns));
    host = after(5 - steps_before, host, turned_strain(turn, step));
    EXPECT_THAT(host.stress, Pointwise(DoubleNear(2e-3), expected)) << steps_before;
  }
}

TEST_P(EveryModel, AZeroIncrementSetsThePointUpAndChangesNoStress) {
  const Point idle = after(2, point(), no_step);
  EXPECT_EQ(idle.stress, start);
  EXPECT_EQ(idle.statev[statev::version], 1);
  EXPECT_GT(idle.ddsdde[0], 0);
  EXPECT_EQ(after(1, idle).statev, after(1, point()).statev);
}

TEST_P(EveryModel, AFailureCutsTheIncrementAndChangesNothing) {
  const Point before = after(1, point());
  const Point elastic = after(1, point({{"tangent", "elastic"}}));
  for (const Numbers& dstran : {Numbers{-0.9, -0.9, -0.9, 0, 0, 0}, Numbers{NAN, 0, 0, 0, 0, 0}}) {
    Point host = before;
    EXPECT_THAT(messages_of([&] { EXPECT_FALSE(host.advance(dstran)); }),
                ::testing::HasSubstr("element 12, point 3: a smaller increment is needed"));
    EXPECT_EQ(host.stress, before.stress);
    EXPECT_EQ(host.statev, before.statev);
    EXPECT_EQ(host.ddsdde, elastic.ddsdde);
  }
}

TEST_P(EveryModel, AllocatesOnlyInTheFirstCall) {
  Point first = point();
  Point fresh = point();
  Point turned = point({}, turned_stress(turn, start));
  Point other_props = point({{"tangent", "continuum"}});
  std::thread([&] {
    EXPECT_TRUE(first.advance(step));
    const std::size_t count = allocations();
    EXPECT_GT(count, 0U);
    const bool taken = first.advance(step) && fresh.advance(step) && other_props.advance(step) &&
                       turned.advance(step, &turn_by_columns);
    EXPECT_EQ(allocations(), count);
    EXPECT_TRUE(taken);
  }).join();
}

TEST_P(EveryModel, ThreadsDoNotDisturbEachOther) {
  const auto job = [&](std::size_t i) {
    const double tolerance = i % 2 == 0 ? 1e-4 : 1e-5;
    return after(20, point({{"tolerance", tolerance}}), scaled(0.1 * (i + 1), step)).statev;
  };
  std::vector<Numbers> results(6);
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (std::size_t i = 0; i < results.size(); ++i) {
      threads.emplace_back([&, i] { results[i] = job(i); });
    }
  }
  for (std::size_t i = 0; i < results.size(); ++i) EXPECT_EQ(results[i], job(i));
}

TEST_P(EveryModel, TheCInterfaceAgreesWithTheUmat) {
  const Settings named = sample_settings(model);
  std::vector<clayplane_setting> settings;
  for (const auto& [name, value] : named) {
    const auto* direction = std::get_if<Vector3>(&value);
    settings.push_back({name.c_str(), direction ? 0 : std::get<double>(value), nullptr,
                        direction ? direction->data() : nullptr});
  }
  const std::unique_ptr<clayplane_material, decltype(&clayplane_destroy)> material(
      clayplane_create(std::string(model.name).c_str(), std::string(first_preset(model)).c_str(),
                       settings.data(), settings.size(), 0, nullptr, 0),
      clayplane_destroy);
  ASSERT_NE(material, nullptr);
  Numbers state(clayplane_state_size(material.get()));
  clayplane_initial_state initial{};
  std::ranges::copy(flipped(start), initial.stress);
  ASSERT_EQ(clayplane_start(material.get(), &initial, state.data(), nullptr, 0), CLAYPLANE_OK);
  Matrix6 tangent{};
  ASSERT_EQ(clayplane_update(material.get(), state.data(), flipped(step).data(), state.data(),
                             CLAYPLANE_CONSISTENT, tangent.data()),
            CLAYPLANE_OK);

  Point host = after(1, point());
  const auto stored = [&] {
    return Numbers(host.statev.begin() + statev::first_state, host.statev.end());
  };
  EXPECT_EQ(state, stored());
  EXPECT_EQ(tangent[6 * 0 + 3], host.ddsdde[6 * 3 + 0]);

  ASSERT_EQ(clayplane_rotate(material.get(), turn.data(), state.data()), CLAYPLANE_OK);
  host.stress = turned_stress(turn, host.stress);
  ASSERT_TRUE(host.advance(no_step, &turn_by_columns));
  EXPECT_THAT(state, Pointwise(DoubleNear(1e-10), stored()));
}

INSTANTIATE_TEST_SUITE_P(Umat, EveryModel,
                         ::testing::ValuesIn(all_models().begin(), all_models().end()),
                         [](const auto& test) { return std::string(test.param->name); });

}  // namespace
}  // namespace clayplane::umat::testing
