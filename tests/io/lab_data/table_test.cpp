#include "io/lab_data/table.hpp"

#include <fstream>

#include "io/lab_data/cells.hpp"
#include "tests/io/lab_data/support.hpp"

namespace clayplane {
namespace {

using namespace std::string_literals;

std::string utf16(std::string_view ascii, bool little) {
  std::string wide;
  for (const char c : ascii) wide += little ? std::string{c, 0} : std::string{0, c};
  return wide;
}

TEST(Text, DecodesEveryUsualEncoding) {
  EXPECT_EQ(decode_text("\xEF\xBB\xBF"
                        "a\r\nb\rc\n\x1A",
                        "t"),
            "a\nb\nc\n");
  EXPECT_EQ(decode_text("\xFF\xFE" + utf16("a\r\n", true) + "\xC3\x03", "t"), "a\nσ");
  EXPECT_EQ(decode_text(utf16("abc", true), "t"), "abc");
  EXPECT_EQ(decode_text(utf16("abc", false), "t"), "abc");
  EXPECT_EQ(decode("mm\xB2 \x80 σ \x81", "t", "").text, "mm² € σ \uFFFD");
  EXPECT_EQ(decode("\xED\xA0\x80", "t", "").text, "í\u00A0€");
}

TEST(Text, RefusesWhatIsNoTextOrTooLarge) {
  EXPECT_REFUSED(decode_text("first\nsecond\0line"s, "t"), "t:2: this is not a text file");
  EXPECT_REFUSED(decode_text("\xFF\xFE"
                             "a",
                             "t"),
                 "cut short");
  EXPECT_REFUSED(read_text(testing::TempDir(), 10), "folder");
  EXPECT_REFUSED(read_text(scratch_file() / "none", 10), "cannot open");
  std::ofstream(scratch_file()) << "eleven long";
  EXPECT_EQ(read_text(scratch_file(), 11), "eleven long");
  EXPECT_REFUSED(read_text(scratch_file(), 10), "larger than the limit");
  std::filesystem::resize_file(scratch_file(), most_table_bytes + 1);
  EXPECT_REFUSED(read_table(scratch_file()), "limit of 256 MiB");
  std::filesystem::remove(scratch_file());
}

TEST(Cells, ReadsNumbersAsPeopleWriteThem) {
  EXPECT_EQ(parse_number("\u22121,234.5", '.'), -1234.5);
  EXPECT_EQ(parse_number("+1.234,5", ','), 1234.5);
  EXPECT_EQ(parse_number("1\u00A0234,5e-1", ','), 123.45);
  EXPECT_EQ(parse_number("1.5D+02", '.'), 150);
  for (const char* text :
       {"", "-", ".", "1,23", "0,123", "1.2.3", "nan", "inf", "1e999", "0x10", "1 2"}) {
    EXPECT_EQ(parse_number(text, '.'), std::nullopt) << text;
  }
}

TEST(Table, ReadsEveryLayoutLikeTheCleanOne) {
  for (
      const std::string& text : {
          "axial_strain_pct,q_kPa\n0,0\n0.5,1234.5\n"s,
          "AXIAL STRAIN (%) ; Q [kPa] \r\n0;0\r\n0,5;1.234,5\r\n;\r\n"s,
          "sep=;\nTest 3, clay\n\nεa;q\n%;MPa\n0;0\n\n0,5;1,2345"s,
          "\xFF\xFE" + utf16("Axial Strain %\tq / kN/m^2\r\n0\t0\r\n5e-1\t1234.5\r\n", true),
          "\"Height (mm)\",\"100\"\n\"Axial Strain (%)\",\"q (kPa)\",\"x\"\n\"0\",\"0\",\"1\"\n\"0,5\",\"1234,5\",\"1\"\n"s,
          "  axial strain (%)   q (Pa)\n  0   0\n  0,5   1234500\n"s,
          "eps_11\u00A0q\n0\u00A0\u00A00\n0.005 1234.5\n"s,
          "# made by a script\n# eps_11 q\n0 0\n0.005 1234.5\n"s,
          "note,q,strain (-),\n\"two\nlines\",0,0,\nfine,\"1,234.5\",0.005,\n"s,
          "time,strain,q\n1,0 %,0 kPa\n2,0.5%,1.2345 MPa\nTotal,0.5,1234.5\n"s,
          "Strain,Stress\neps_11,q\n0,0\neps_11,q\n0.005,1234.5\nEnd of test\n"s,
      }) {
    SCOPED_TRACE(text);
    const Measurements data = measure(text);
    EXPECT_THAT(values(data, "eps_11"), ElementsAre(0, DoubleEq(0.005)));
    EXPECT_THAT(values(data, "q"), ElementsAre(0, DoubleEq(1234.5)));
  }
}

TEST(Table, KeepsTextCellsAndLineNumbers) {
  const Table table =
      parse_table("list\n\nmaterial.preset,initial.p\nariake,\n\n\"a \"\"b\"\"\",200\n", "t");
  ASSERT_EQ(table.rows(), 2);
  EXPECT_EQ(table.headings()[1].text, "initial.p");
  EXPECT_EQ(table.cell(1, 0), "a \"b\"");
  EXPECT_EQ(table.number(0, 1), std::nullopt);
  EXPECT_EQ(table.number(1, 1), 200);
  EXPECT_EQ(table.place(1, 1), "t:6: column 'initial.p'");
  EXPECT_EQ(parse_table("material.preset\nblack\nwhite\n", "t").cell(1, 0), "white");
  EXPECT_EQ(parse_table("eps_11\n0,01\n0,02\n", "t").number(1, 0), 0.02);
}

TEST(Table, RefusesRowsWhoseCellsHaveSlipped) {
  EXPECT_REFUSED(measure("eps_11,q\n0,0\n0,01,12\n"), "t.csv:3: this row has 3 cells");
  EXPECT_REFUSED(measure("eps_11 p q\n0 1 2\n0 1\n0 1 2\n"), "t.csv:3: this row has 2 cells");
  EXPECT_REFUSED(measure("eps_11,q\n0,0\n0,\"1\n"), "t.csv:3: a quotation mark is never closed");
  EXPECT_REFUSED(measure("eps_11,q\n0,0\n0,about 3\n0,4\n"),
                 "t.csv:3: column 'q': 'about 3' is not");
  EXPECT_REFUSED(measure("eps_11,q\n"), "no rows");
  EXPECT_REFUSED(measure("\n \n"), "no table");
  EXPECT_REFUSED(measure("a" + std::string(most_table_columns, ',')), "limit of 1024 columns");
}

TEST(Measurements, AsksWhereTheFileLeavesAChoice) {
  const std::string bare = "Axial strain,Deviator stress\n0.5,2\n";
  EXPECT_REFUSED(measure(bare), R"(units = { stress = "MPa", strain = "fraction" })");
  EXPECT_REFUSED(measure("strain,stress\n15,200\n"), R"(units = { stress = "kPa", strain = "%" })");
  const Measurements data = measure(bare, {.units = {{"stress", "kgf/cm2"}, {"strain", "%"}}});
  EXPECT_DOUBLE_EQ(data["deviator"][0], 196.133);
  EXPECT_DOUBLE_EQ(data["eps_11"][0], 0.005);
  EXPECT_REFUSED(measure(bare, {.units = {{"stress", "%"}}}), "no unit for stress");
  EXPECT_REFUSED(measure("eps_11,q\n15,2\n"), R"(units = { eps_11 = "%" })");
  EXPECT_REFUSED(measure("eps_11,q (furlongs)\n0.1,2\n"), "no known unit");

  EXPECT_REFUSED(measure("eps_11;q\n0;1,234\n"), R"(decimal = ",")");
  EXPECT_EQ(measure("eps_11;q\n0;1,234\n", {.table = {.decimal = ","}})["q"][0], 1.234);
  EXPECT_REFUSED(measure("p,p\n1,2\n"), "columns = { p = 2 }");
  EXPECT_REFUSED(measure("1,2\n3,4\n"), "the table has no header");
  EXPECT_EQ(measure("1,2\n3,4\n", {.columns = {{"p", "2"}}, .units = {{"p", "MPa"}}})["p"][1],
            4000);
  EXPECT_REFUSED(measure("p\n-100\n"), "tension_positive = true");
  EXPECT_EQ(measure("p\n-100\n", {.tension_positive = true})["p"][0], 100);
}

TEST(Measurements, TellsQuantitiesApart) {
  const Measurements data = measure(
      "Axial stress (kPa),Radial stress (kPa),σ'3 (kPa),q (kPa),Pore pressure (kPa),E (MPa)\n"
      "400,400,100,0,300,5\n350,400,n/a,-50,310,5\n");
  EXPECT_THAT(data.unused, ElementsAre("Radial stress (kPa)", "E (MPa)"));
  EXPECT_THAT(values(data, "sigma_11"), ElementsAre(100, 40));
  EXPECT_THAT(values(data, "sigma_33"), ElementsAre(100, IsNan()));
  EXPECT_THAT(values(data, "deviator"), ElementsAre(0, -50));
  EXPECT_THAT(values(data, "u"), ElementsAre(0, 10));
  EXPECT_EQ(measure("shear strain (%),shear stress (kPa)\n50,1\n")["gamma_12"][0], 0.5);
  EXPECT_EQ(measure("Sx,Sy,Sz\n1,3,1\n", {.units = {{"stress", "kPa"}}})["sigma_11"][0], 3);
  EXPECT_REFUSED(measure("Sx,Sy,Sz\n1,3,2\n"), "specimen's axis");
  EXPECT_THAT(measure("stage,p\n1,5\n2,6\n2.0,7\n", {.where = {{"Stage", "2"}}}).lines,
              ElementsAre(3, 4));

  Measurements principal = measure("sigma_11,sigma_33\n400,100\n");
  complete_axisymmetric(principal);
  EXPECT_DOUBLE_EQ(principal["p"][0], 200);
}

TEST(Ags, ReadsTheStepsOfTheChosenSpecimenInOrder) {
  const std::string text =
      read_text(CLAYPLANE_SOURCE_DIR "/tests/fuzz/seeds/table/steps.ags", mebibyte);
  EXPECT_REFUSED(measure(text), "specimen = \"BH2 4.10\"");
  const Measurements data = measure(text, {.table = {.specimen = "bh1 2.05"}});
  EXPECT_THAT(values(data, "sigma_11"), ElementsAre(50, 100));
  EXPECT_THAT(values(data, "e"), ElementsAre(1.15, 1.02));
  EXPECT_REFUSED(measure("\"GROUP\",\"PROJ\"\n\"HEADING\",\"PROJ_ID\"\n"),
                 "no consolidation steps");
}

/// Other people's files, which are not part of the project.
class OutsideData : public testing::Test {
 protected:
  void SetUp() override {
    if (std::getenv("CLAYPLANE_DATA") == nullptr) GTEST_SKIP() << "CLAYPLANE_DATA is not set";
  }
  static Measurements read(const char* name, DataSource source = {}) {
    source.file = std::filesystem::path(std::getenv("CLAYPLANE_DATA")) / name;
    return read_measurements(source);
  }
};

TEST_F(OutsideData, ResearchFiles) {
  const Measurements dutch = read("dutch-soft-clay/380415_z4.41_CIU_p200.csv");
  EXPECT_DOUBLE_EQ(dutch["eps_11"].back(), 0.2129);
  EXPECT_EQ(dutch["p"].back(), 90.74);
  EXPECT_EQ(dutch["u"].back(), 160);
  EXPECT_EQ(read("dutch-soft-clay/380415_z4.83_oedometer.csv")["sigma_11"].size(), 7);
  EXPECT_DOUBLE_EQ(read("aarhus-kaolin/A7_CIU_p400_OCR1.csv")["eps_d"].back(), 0.21646);
  EXPECT_REFUSED(read("aarhus-kaolin/A7_isotropic.csv"), "2 columns could hold e");
  EXPECT_EQ(read("aarhus-kaolin/D3_isotropic.csv", {.columns = {{"e", "6"}}})["e"][0], 1.413);
}

TEST_F(OutsideData, MachineExports) {
  const Measurements gds = read("machine-exports/gds-undrained.gds");
  EXPECT_EQ(gds.lines[0], 31);
  EXPECT_EQ(gds["p"][0], 24.98001);
  EXPECT_EQ(gds["sigma_11"].back(), 124.8239);
  EXPECT_EQ(gds["deviator"].back(), 126.8839);
  EXPECT_DOUBLE_EQ(gds["eps_11"].back(), 0.1500103);
  EXPECT_TRUE(gds["e"].empty());
  EXPECT_DOUBLE_EQ(gds["eps_33"].back(), -0.04237931);
  EXPECT_NEAR(gds["u"].back(), 27.14, 1e-9);

  const DataSource units{.units = {{"stress", "kPa"}, {"strain", "%"}}};
  EXPECT_REFUSED(read("machine-exports/oedometer.xlsx"), "units = {");
  const Measurements text = read("machine-exports/oedometer.csv", units);
  const Measurements sheet = read("machine-exports/oedometer.xlsx", units);
  EXPECT_EQ(text.lines.size(), 27);
  for (const char* name : {"sigma_11", "eps_11", "e"}) {
    EXPECT_THAT(values(sheet, name), testing::Pointwise(DoubleEq(), values(text, name)));
  }

  const Measurements kgf =
      read("machine-exports/drained-kgf.dat", {.units = {{"stress", "kgf/cm2"}, {"strain", "%"}}});
  EXPECT_DOUBLE_EQ(kgf["sigma_11"].back(), 5.85 * 98.0665);
  EXPECT_DOUBLE_EQ(kgf["eps_33"].back(), -0.02085);
  EXPECT_THAT(
      values(read("machine-exports/site-investigation.ags", {.table = {.specimen = "CP01A 6.05"}}),
             "sigma_11"),
      ElementsAre(104, 214, 430, 1, 431));
}

TEST_F(OutsideData, RawChannelsGiveWhatTheMachineWorkedOut) {
  const char* log = "machine-exports/gds-undrained.gds";
  const Measurements raw =
      read(log, {.columns = {{"eps_11", "Axial Displacement"}, {"deviator", "Load Cell"}},
                 .raw = {.height = 97.5, .diameter = 48.166}});
  const Measurements machine = read(log);
  EXPECT_THAT(values(raw, "eps_11"),
              testing::Pointwise(DoubleNear(1e-4), values(machine, "eps_11")));
  EXPECT_THAT(values(raw, "deviator"),
              testing::Pointwise(DoubleNear(0.1), values(machine, "deviator")));
}

TEST_F(OutsideData, AnotherSolversOutput) {
  const Measurements data =
      read("mfront-cam-clay/drained-triaxial.ref",
           {.units = {{"stress", "Pa"}, {"strain", "fraction"}}, .tension_positive = true});
  EXPECT_EQ(data.lines.size(), 201);
  EXPECT_NEAR(data["sigma_11"].back(), 587.387, 1e-6);
  EXPECT_NEAR(data["sigma_33"].back(), 200, 1e-4);
  EXPECT_NEAR(data["eps_11"].back(), 0.19, 0.005);
}

}  // namespace
}  // namespace clayplane
