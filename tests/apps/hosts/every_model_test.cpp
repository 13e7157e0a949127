// What the UMAT and the C interface promise for each registered model.
#include <gmock/gmock.h>

#include <cmath>

#include "clayplane/batch.hpp"
#include "tests/apps/hosts/host.hpp"

namespace clayplane::hosts::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

Vector6 flipped(const Numbers& v) { return {-v[0], -v[1], -v[2], -v[3], -v[4], -v[5]}; }

Numbers turned_strain(const Matrix3& r, const Numbers& strain) {
  return scaled(1, to_engineering(rotated(r, from_engineering(strain.data()))));
}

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
  EXPECT_EQ(idle.statev[statev::version], statev_version);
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

TEST_P(EveryModel, WithoutATangentTheStressIsTheSame) {
  Point bare = after(3, point({{"tangent", "none"}}));
  EXPECT_THAT(bare.stress, Pointwise(DoubleNear(1e-9), after(3, point()).stress));
  EXPECT_EQ(bare.ddsdde, Numbers(36));
  ASSERT_TRUE(bare.advance(no_step));
  EXPECT_THAT(bare.ddsdde,
              Pointwise(DoubleNear(1e-6), after(3, point({{"tangent", "elastic"}})).ddsdde));
}

TEST_P(EveryModel, PropsMayBePaddedWithZeros) {
  const Numbers expected = after(2, point()).stress;
  Point padded = point();
  padded.props.resize(100);
  EXPECT_EQ(messages_of([&] { EXPECT_EQ(after(2, padded).stress, expected); }), "");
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
  const CMaterial material = c_material(model, first_preset(model), sample_settings(model));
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

INSTANTIATE_TEST_SUITE_P(Hosts, EveryModel,
                         ::testing::ValuesIn(all_models().begin(), all_models().end()),
                         [](const auto& test) { return std::string(test.param->name); });

}  // namespace
}  // namespace clayplane::hosts::testing
