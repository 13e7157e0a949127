#include <numbers>

#include "tests/io/lab_data/support.hpp"

namespace clayplane {
namespace {

constexpr double area_50 = std::numbers::pi * 25 * 25;  // mm2
const std::string size_100_by_50 = "height = 100\ndiameter = 50\n";

TEST(RawLog, CorrectsTheAreaAtConstantVolumeInAnyUnit) {
  for (const auto& [text, lines] : std::vector<std::pair<std::string, std::string>>{
           {"Displacement (mm),Load (N)\n2,0\n12,200\n", ""},
           {"Axial_displacement_cm,Axial_load_kN\n0,0\n1,0.2\n", ""},
           {"Stroke (0.01 mm),Force_N\n0,0\n1000,200\n", ""},
           {"Displacement (mm),Load (N)\n0,15\n10,215\n", "load_zero = 15"},
           {"Displacement (mm),Load (N)\n0,0\n-10,-200\n", "tension_positive = true"},
           {"Axial strain (mm),Deviator stress (N)\n0,0\n10,200\n", ""},
           {"eps_11,Load (N)\n0,0\n0.1,200\n", ""},
           {"a,b\n0,0\n1000,-80\n",
            "columns = { displacement = 1, load = 2 }\nunits = { displacement = '0.01 mm', load = "
            "'-2.5 N' }"},
           {"Weg (mm),Kraft (N)\n0,0\n10,200\n",
            "columns = { eps_11 = 1, q = 2 }\nunits = { eps_11 = '%', q = 'kPa' }"}}) {
    SCOPED_TRACE(text);
    const Measurements data = measure_with(text, size_100_by_50 + lines);
    EXPECT_THAT(values(data, "eps_11"), ElementsAre(0, DoubleEq(0.1)));
    EXPECT_THAT(values(data, "deviator"),
                ElementsAre(DoubleNear(0, 1e-9), DoubleNear(200e3 * 0.9 / area_50, 1e-9)));
    EXPECT_THAT(data.warnings, IsEmpty());
  }
}

TEST(RawLog, CorrectsTheAreaForTheChangeOfVolume) {
  const auto log = [](const char* heading, double volume) {
    return fmt::format(
        "Displacement (mm),Load (N),{},Cell pressure (kPa),Back pressure (kPa)\n"
        "0,0,5,400,300\n10,200,{},400,300\n",
        heading, 5 + volume);
  };
  const double out = 0.04 * area_50 * 100 / 1e3;
  for (const Measurements& data :
       {answered(log("Volume change (cm3)", out), "which way", 0, size_100_by_50),
        answered(log("Volume change (cm3)", -out), "which way", 1, size_100_by_50),
        measure_with(log("Back volume (ml)", -out), size_100_by_50)}) {
    EXPECT_NEAR(data["eps_v"][1], 0.04, 1e-12);
    EXPECT_NEAR(data["deviator"][1], 200e3 * 0.9 / 0.96 / area_50, 1e-9);
    EXPECT_THAT(values(data, "sigma_33"), ElementsAre(100, 100));
  }
}

TEST(RawLog, TakesTheAreaFromARadialStrain) {
  const std::string log = "Displacement (mm),Load (N),Radial strain (%)\n0,0,0\n10,200,4\n";
  EXPECT_NEAR(answered(log, "narrows", 0, size_100_by_50)["deviator"][1],
              200e3 / (1.04 * 1.04 * area_50), 1e-9);
}

TEST(RawLog, KeepsTheAreaOfARing) {
  const Measurements oedometer =
      measure_with("Load (N),Settlement (mm)\n100,0\n200,1\n",
                   "height = 20\ndiameter = 50\nstage = { test = 'oedometer' }");
  EXPECT_DOUBLE_EQ(oedometer["sigma_11"][1], 200e3 / area_50);
  EXPECT_DOUBLE_EQ(oedometer["eps_11"][1], 0.05);
  const Measurements shear = measure_with(
      "Horizontal displacement (mm),Shear force (N),Normal load (N)\n0,0,200\n4,50,120\n",
      "height = 20\ndiameter = 50");
  EXPECT_DOUBLE_EQ(shear["gamma_12"][1], 0.2);
  EXPECT_DOUBLE_EQ(shear["tau_12"][1], 50e3 / area_50);
  EXPECT_DOUBLE_EQ(shear["sigma_11"][1], 120e3 / area_50);
}

TEST(RawLog, AsksForWhatItLacks) {
  const std::string log =
      "Initial height (mm),76\n\nTime (s),Displacement (mm),Load (N)\n0,0,20\n1,5,150\n2,10,200\n";
  EXPECT_REFUSED(measure(log), "height = ...  # mm; the file says: Initial height (mm) 76");
  EXPECT_REFUSED(measure_with(log, "height = 76"), "diameter = ...");
  EXPECT_REFUSED(measure_with(log, "height = 0.076"), "must be in mm");
  EXPECT_REFUSED(measure_with(log, "height = 7.6\ndiameter = 38"), "a strain of 132 %");
  EXPECT_THAT(measure_with(log, size_100_by_50).warnings, ElementsAre(HasSubstr("load_zero = 20")));
  EXPECT_THAT(measure_with("Displacement (mm),Load (N)\n0,0\n-1,-9\n", size_100_by_50).warnings,
              ElementsAre(HasSubstr("extension")));
  EXPECT_REFUSED(
      measure_with("Displacement,Load\n0,0\n10,200\n", "units = { stress = 'kPa', strain = '%' }"),
      "is a force");
  EXPECT_NEAR(answered("Displacement,Load\n0,0\n10,200\n", "no known unit", 0,
                       size_100_by_50)["deviator"][1],
              200e3 * 0.9 / area_50, 1e-9);
}

TEST(RawLog, LeavesChannelsAloneThatAreNotNeeded) {
  const Measurements data = measure(
      "eps_11,q,Load cell (kN),Axial force (kN),Displacement (mm)\n0,0,0,0,0\n0.1,50,broken,1,9\n");
  EXPECT_EQ(data.columns.size(), 2);
  EXPECT_EQ(measure("Load (kPa),e,Settlement (mm)\n50,1,0\n100,0.9,1\n").columns.size(), 2);
}

}  // namespace
}  // namespace clayplane
