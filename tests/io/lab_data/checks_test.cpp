// What is read must agree with the physics and with the file's other columns.
#include "tests/io/lab_data/support.hpp"

namespace clayplane {
namespace {

/// An undrained test under 400 kPa in the cell and 300 of back pressure. It ends at 6 % with a
/// deviator of 90, u = 60, sigma_33 = 40 and p = 70. `columns` are letters of the switch below.
std::string undrained(std::string header, std::string_view columns) {
  constexpr std::array<std::array<double, 3>, 5> rows{
      {{0, 0, 0}, {1, 48, 22}, {2, 72, 38}, {4, 84, 55}, {6, 90, 60}}};
  for (const auto& [strain, deviator, u] : rows) {
    const double radial = 100 - u;
    const std::map<char, double> known{{'e', strain},
                                       {'d', deviator},
                                       {'t', deviator / 2},
                                       {'u', u},
                                       {'w', 300 + u},
                                       {'b', 300},
                                       {'3', radial},
                                       {'1', radial + deviator},
                                       {'p', radial + deviator / 3},
                                       {'s', radial + deviator / 2},
                                       {'c', 400},
                                       {'A', 400 + deviator},
                                       {'P', 400 + deviator / 3},
                                       {'r', 1 + deviator / radial},
                                       {'-', -strain},
                                       {'0', 0}};
    for (std::size_t i = 0; i < columns.size(); ++i) {
      header += fmt::format("{}{}", i == 0 ? '\n' : ',', known.at(columns[i]));
    }
  }
  return header;
}

void expect_the_true_end(Measurements data) {
  complete_axisymmetric(data);
  ASSERT_TRUE(data.has("p") && (data.has("deviator") || data.has("q")));
  EXPECT_NEAR(data[data.has("deviator") ? "deviator" : "q"].back(), 90, 1e-9);
  EXPECT_NEAR(data["p"].back(), 70, 1e-9);
  if (data.has("u")) {
    EXPECT_NEAR(data["u"].back(), 60, 1e-9);
  }
  EXPECT_THAT(data.warnings, IsEmpty());
}

TEST(Checks, ColumnsThatAgreeRaiseNoQuestion) {
  const std::vector<std::pair<const char*, const char*>> files{
      {"q,p,u,sigma_11,sigma_33,deviator", "dpu13d"},
      {"eps1 (%),u (kPa),sigma3 (kPa),sigma3' (kPa),sigma1 (kPa),sigma1' (kPa),p (kPa),q (kPa)",
       "ewc3A1pd"},
      {"Deviator (kPa),Cell pressure (kPa),Pore pressure (kPa)", "dcw"},
      {"Deviator (kPa),Confining pressure (kPa),Back pressure (kPa),du (kPa)", "dcbu"},
      {"Axial stress (kPa),Radial stress (kPa),PWP (kPa)", "Acw"},
      {"Axial stress (kPa),Radial stress (kPa),PWP (kPa)", "13w"},
      {"Total axial stress (kPa),Total radial stress (kPa),Pore pressure (kPa)", "Acw"},
      {"Deviator (kPa),Mean stress (kPa),Pore pressure (kPa)", "dPw"},
      {"Deviator (kPa),Effective cell pressure (kPa)", "d3"},
      {"Axial strain εa (%),\"Deviator stress, q (kPa)\",Mean effective stress p' (kPa),Pore "
       "pressure u (kPa)",
       "edpw"},
      {"q,p,u", "dpw"},
      {"s' (kPa),t (kPa),du (kPa)", "stu"},
      {"p' = (σ1'+σ3')/2 (kPa),q [(σ1-σ3)/2] (kPa)", "st"},
      {"(σ1-σ3) (kPa),p' (kPa),σ1'/σ3',q/pa,p+u,Excess PWP (kPa),Pore pressure (kPa)", "dprrP0w"},
      {"Axial strain (%),Shear stress (kPa),q,p", "etdp"}};
  for (const auto& [header, columns] : files) {
    SCOPED_TRACE(header);
    const Measurements data = measure(undrained(header, columns));
    expect_the_true_end(data);
    EXPECT_FALSE(data.has("tau_12"));
  }
}

TEST(Checks, TellMitFromCambridgeAndLeadToTheRightValues) {
  expect_the_true_end(answered(undrained("p,q,u", "stu"), "s and t of MIT"));
  expect_the_true_end(answered(undrained("p,q,u", "sdu"), "the s of MIT"));
  expect_the_true_end(answered(undrained("p,q,sigma_33", "st3"), "s and t of MIT"));
  expect_the_true_end(answered(undrained("p,sigma_11,sigma_33", "s13"), "the s of MIT"));
  expect_the_true_end(answered(undrained("q,sigma_11,sigma_33", "t13"), "half the deviator"));
  EXPECT_THAT(measure("p,q\n100,0\n120,20\n140,40\n150,50\n").warnings,
              ElementsAre(HasSubstr("MIT")));
  EXPECT_THAT(measure("p,q\n100,0\n110,30\n120,60\n130,90\n").warnings, IsEmpty());
}

TEST(Checks, TellTotalFromEffective) {
  expect_the_true_end(answered(undrained("p,q,Pore pressure (kPa)", "Pdw"), "is a total stress"));
  expect_the_true_end(answered(undrained("sigma_11,sigma_33,Pore pressure (kPa)", "Acw"),
                               "as a total stress does"));

  const std::string excess_only = undrained("Deviator (kPa),sigma3 (kPa),du (kPa)", "dcu");
  EXPECT_FALSE(measure(excess_only).has("sigma_33"));
  EXPECT_THAT(measure(excess_only).hints, Contains(HasSubstr("back_pressure = ...")));
  expect_the_true_end(measure_with(excess_only, "back_pressure = 300"));
  expect_the_true_end(
      measure_with(undrained("Deviator (kPa),PWP (kPa)", "dw"), "cell_pressure = 400"));
  EXPECT_REFUSED(measure_with(undrained("Deviator (kPa),PWP (kPa)", "dw"), "cell_pressure = 100"),
                 "no tension");

  const Measurements no_pore =
      measure(undrained("Axial stress (kPa),Confining pressure (kPa)", "Ac"));
  EXPECT_FALSE(no_pore.has("sigma_11"));
  EXPECT_EQ(no_pore["deviator"].back(), 90);

  const Measurements drained =
      measure("eps_v,Radial stress (kPa),Back pressure (kPa)\n0,400,300\n0.01,400,300\n");
  EXPECT_FALSE(drained.has("sigma_33"));
  EXPECT_THAT(drained.hints, Contains(HasSubstr("total or effective")));
}

TEST(Checks, PorePressuresCheckEachOther) {
  const std::string two = undrained("q,p,du (kPa),Pore pressure (kPa)", "dptw");
  expect_the_true_end(answered(two, "has changed by", 1));
  expect_the_true_end(
      measure_with(undrained("q,p,Poredruck (kPa)", "dpw"), "columns = { pore_pressure = 3 }"));
  expect_the_true_end(
      measure_with(undrained("eps_11 (%),q,p,Poredruck (kPa)", "edpw"), "columns = { u = 4 }"));
  const Measurements late = measure("eps_11,u\n0.01,40\n0.05,60\n");
  EXPECT_THAT(values(late, "u"), ElementsAre(40, 60));
  EXPECT_THAT(late.warnings, ElementsAre(HasSubstr("u starts at 40")));
}

TEST(Checks, AskWhereStressesDisagree) {
  expect_the_true_end(
      answered(undrained("sigma_11,sigma_33,deviator", "13u"), "t.csv:4: deviator from"));
  expect_the_true_end(answered(undrained("sigma_11,sigma_33,p", "13P"), "the mean of the normal"));
  EXPECT_REFUSED(measure(undrained("σ3' (kPa),Cell pressure (kPa),Pore pressure (kPa)", "pcw")),
                 "less the pore pressure");
  EXPECT_REFUSED(measure("p,q\n0.1,0\n0.07,90\n"), "no clay can bear");
  EXPECT_EQ(answered("sigma_11,sigma_22,sigma_33,q\n100,100,100,0\n200,150,100,100\n",
                     "not the invariant")["deviator"][1],
            100);
  // In plane strain, p holds a stress that the file need not give.
  const std::string plane = "sigma_11,sigma_33,p\n100,100,100\n300,100,190\n";
  EXPECT_REFUSED(measure(plane), "the mean of the normal");
  EXPECT_EQ(measure_with(plane, "stage = { test = 'plane_strain' }")["p"][1], 190);
}

TEST(Checks, ShearingTakesWork) {
  EXPECT_EQ(answered(undrained("eps_11 (%),deviator", "-d"), "give out work")["eps_11"].back(),
            0.06);
  EXPECT_EQ(answered(undrained("eps_11 (%),deviator", "-d"), "give out work", 1)["deviator"].back(),
            -90);
  Measurements sorted =
      answered(undrained("eps_11 (%),sigma1 (kPa),sigma3 (kPa)", "-13"), "sorted by size", 1);
  complete_axisymmetric(sorted);
  EXPECT_EQ(sorted["deviator"].back(), -90);
  const std::string cycles =
      "eps_11,sigma_11,sigma_33,q\n0,100,100,0\n0.02,140,80,60\n0.015,100,100,0\n-0.02,120,60,60\n";
  EXPECT_FALSE(answered(cycles, "in cycles", 2).has("sigma_11"));
  EXPECT_THAT(
      measure_with(undrained("Strain (%),Stress (kPa)", "ed"), "stage = { test = 'triaxial' }")
          .warnings,
      ElementsAre(HasSubstr("columns = { deviator = \"Stress (kPa)\" }")));
  EXPECT_NO_THROW(measure("eps_11,sigma_11,sigma_33\n0,50,65\n0.01,200,260\n0.02,400,520\n"));
  // Softening and unloading after anisotropic consolidation.
  EXPECT_NO_THROW(measure("eps_11,deviator\n0,80\n0.002,90\n0.02,40\n0.1,20\n"));
  EXPECT_NO_THROW(measure("eps_11,deviator\n0,80\n-0.002,50\n-0.005,20\n"));
}

TEST(Checks, StrainsAddUp) {
  const std::string header = "eps_11 (%),eps_33 (%),eps_v (%)\n0,0,0\n";
  EXPECT_THAT(measure(header + "5,-1.5,2\n10,-3.5,3\n").warnings, IsEmpty());
  EXPECT_EQ(answered(header + "5,-1.5,-2\n10,-3.5,-3\n", "swelling as positive")["eps_v"][2], 0.03);
  EXPECT_EQ(answered(header + "5,1.5,2\n10,3.5,3\n", "swelling as positive")["eps_33"][1], -0.015);
  EXPECT_THAT(measure(header + "5,-1.5,0.02\n10,-3.5,0.03\n").warnings,
              ElementsAre(HasSubstr("not the sum")));
  EXPECT_EQ(answered("eps_v,e\n0,1\n-0.05,0.9\n", "the void ratio")["eps_v"][1], 0.05);
  EXPECT_THAT(measure("eps_v (%),e\n0,1\n0.05,0.9\n").warnings,
              ElementsAre(HasSubstr("check its unit")));
  EXPECT_DOUBLE_EQ(answered("p,e\n50,120\n100,110\n", "no void ratio")["e"][1], 1.1);
  EXPECT_TRUE(measure("eps_11,eps_33,Shear strain (%)\n0,0,0\n0.1,-0.05,10\n").has("eps_d"));
  EXPECT_FALSE(measure("eps_11,eps_33,Shear strain (%)\n0,0,0\n0.1,-0.05,15\n").has("eps_d"));
  EXPECT_EQ(measure("Radial strain (%),Av diameter change (mm)\n0,0\n2,1\n")["eps_33"][1], -0.02);
}

TEST(Checks, UnitsHaveTheQuantitysDimension) {
  EXPECT_REFUSED(
      measure_with("Time (s),q\n0,0\n1,2\n", "columns = { eps_11 = 1 }\nunits = { strain = '%' }"),
      "is in s, which is no unit of eps_11");
  EXPECT_REFUSED(measure("eps_11,q (-)\n0,0\n0.1,1.2\n"), "no known unit for 'q (-)'");
  const std::string karlsruhe = "p,Void ratio\n[kPa],[%]\n50,0.99\n60,0.98\n";
  const std::string hint = measure(karlsruhe).hints.at(0);
  EXPECT_EQ(measure_with(karlsruhe, offered_line(hint) + "\n" + offered_line(hint, 1))["e"][1],
            0.98);
}

TEST(Checks, HeadersLineUp) {
  for (const char* text :
       {"eps_11\t\tq\t\tp\n0\t0\t100\n0.01\t50\t95\n",
        "eps_11\tq\tp\n0\t\t0\t100\n0.01\t50\t\t95\n", "\teps_11\tq\tp\n0\t0\t100\n0.01\t50\t95\n",
        "eps1\t\tq\tp\n%\tkPa\tkPa\n0\t0\t100\n1\t50\t95\n",
        "axial strain  q  p\n[%] [kPa] [kPa]\n0\t0\t100\n1\t50\t95\n",
        "eps_11 q p\n0;0;100\n0,01;50;95\n", "eps_11\tq   p\n0\t0\t100\n0.01\t50\t95\n",
        ",eps_11,q,p,note\n0,0,0,100,\n1,0.01,50,95,\n",
        "\teps_11\tq\tp\tnote\n0\t0\t0\t100\t\n1\t0.01\t50\t95\t\n",
        "Axial,Cambridge,Mean effective\nstrain,q,stress\n%,kPa,kPa\n0,0,100\n1,50,95\n"}) {
    SCOPED_TRACE(text);
    const Measurements data = measure(text);
    EXPECT_THAT(values(data, "eps_11"), ElementsAre(0, 0.01));
    EXPECT_THAT(values(data, "q"), ElementsAre(0, 50));
    EXPECT_THAT(values(data, "p"), ElementsAre(100, 95));
  }
  EXPECT_REFUSED(measure("eps_11,,q,p\n0,0,100\n0.01,50,95\n"), "does not line up");
  EXPECT_REFUSED(measure("eps_11,,q,p\n0,0,100,\n0.01,50,95,\n"),
                 "column 2 has numbers but no name");
  EXPECT_EQ(answered("eps_11,q,u\n0,0\n0.01,50\n", "nothing under 'u'")["q"][1], 50);
  EXPECT_THAT(
      measure("Strain, axial,q,time\n0,0,0\n0.01,50,9\n", {.units = {{"strain", "%"}}}).warnings,
      ElementsAre(HasSubstr("the header has 4 names")));
}

TEST(Hints, OfferTheStagesOfALog) {
  const std::string log =
      "Stage Number,eps_11,q\n1,0,0\n1,0.001,0\n2,0.001,0\n2,0.05,60\n2,0.1,80\n";
  const std::string warning = measure(log).warnings.at(0);
  EXPECT_THAT(offered_line(warning, 1), HasSubstr("shears"));
  const Measurements shear = measure_with(log, offered_line(warning, 1));
  EXPECT_THAT(shear.lines, ElementsAre(4, 5, 6));
  EXPECT_THAT(shear.warnings, IsEmpty());
  EXPECT_THAT(measure("Stage,p,e\n1,50,1.2\n1,60,1.18\n2,90,1.1\n2,100,1.08\n").warnings,
              IsEmpty());
}

}  // namespace
}  // namespace clayplane
