// AGS files and code pages.
#include "tests/io/lab_data/support.hpp"

namespace clayplane {
namespace {

/// Rows with their cells in quotes.
std::string ags_text(std::string_view plain) {
  std::string text = "\"";
  for (const char c : plain)
    text += c == ',' ? "\",\"" : c == '\n' ? "\"\r\n\"" : std::string(1, c);
  return text + "\"\r\n";
}

TEST(Ags, ReadsVersion3WithItsContinuedRows) {
  const std::string text = R"("**GEOL"
"*HOLE_ID","*GEOL_DESC"
"B1","a 4" cobble"

"**CONS"
"*HOLE_ID","*SAMP_TOP","*CONS_INCN","*?CONS_REM",
"*CONS_INCF","*CONS_INCE"
"<UNITS>","m","",
"","MN/m2",""
"B1","1.00","2","a long","",""
"<CONT>","",""," remark","0.100","0.80"
"B1","1.00","1","","0.050","0.90"
)";
  const Measurements data = measure(text);
  EXPECT_THAT(values(data, "sigma_11"), ElementsAre(50, 100));
  EXPECT_THAT(values(data, "e"), ElementsAre(0.9, 0.8));
  EXPECT_THAT(data.lines, ElementsAre(12, 10));
}

TEST(Ags, ReadsWhatLaboratoriesMakeOfTheDictionary) {
  const std::string head =
      "**CONS\n*HOLE_ID,*SPEC_REF,*CONS_INCN,*CONS_IVR,*CONS_INCF\n<UNITS>,,,,kN/m2\n";
  const Measurements data =
      measure(ags_text(head + "B,1,1,1.0,50\nB,2,2,0.9,100\nB,10,10,0.8,200"));
  EXPECT_THAT(values(data, "sigma_11"), ElementsAre(50, 100, 200));
  EXPECT_THAT(values(data, "e"), ElementsAre(0.9, 0.8, IsNan()));
  EXPECT_REFUSED(measure(ags_text(head + "B,,1,1.0,50\nB,,1,0.9,100")),
                 "t.csv:5: this specimen has step 1 twice");
  EXPECT_REFUSED(measure(ags_text(head + "B,,1,1.0,50\nB,,2,100")),
                 "t.csv:5: this row has 4 cells");
}

TEST(Ags, RefusesHeadingsPastTheLimit) {
  std::string text = "**CONS";
  for (std::size_t i = 0; i <= most_table_columns; ++i) text += "\n*HOLE_ID";
  EXPECT_REFUSED(measure(ags_text(text)), "limit of 1024 columns");
}

TEST(Ags, TellsGroupsAndTestsApart) {
  const std::string text = ags_text(
      "GROUP,CONS\nHEADING,LOCA_ID,SPEC_DPTH,CONS_INCN,CONS_INCF\nUNIT,,m,,kPa\nDATA,B,2,1,50\n"
      "GROUP,CTRD\nHEADING,LOCA_ID,SPEC_DPTH,CTRC_TESN,CTRP_CYC,CTRD_CELL,CTRD_BPWP,CTRD_EAS,CTRD_"
      "PSD,CTRD_DEV\n"
      "UNIT,,m,,,kPa,kPa,%,kPa,kPa\nDATA,B,2,1,2,400,320,0.2,30,\nDATA,B,2,1,1,400,300,0,0,\nDATA,"
      "B,2,2,1,400,300,0,0,");
  EXPECT_EQ(answered(text, "3 specimens")["sigma_11"][0], 50);
  const Measurements cyclic = answered(text, "3 specimens", 1);
  EXPECT_THAT(values(cyclic, "deviator"), ElementsAre(0, 30));
  EXPECT_THAT(values(cyclic, "sigma_33"), ElementsAre(100, 80));
  EXPECT_THAT(values(cyclic, "u"), ElementsAre(0, 20));
}

TEST(CodePages, AreAskedForAndRead) {
  for (const auto& [bytes, encoding, name] :
       std::vector<std::array<std::string, 3>>{{"\x94\x53\x93\x79", "shift_jis", "粘土"},
                                               {"\xD5\xB3\xCD\xC1", "gbk", "粘土"},
                                               {"\xC2\x48\xA4\x67", "big5", "黏土"},
                                               {"\xC1\xA1\xC5\xE4", "euc-kr", "점토"},
                                               {"\xE3\xEB\xE8\xED\xE0", "windows-1251", "глина"},
                                               {"\xC7\xCC\xC9\xCE\xC1", "koi8-r", "глина"}}) {
    const std::string list = "name,p\n" + bytes + ",50\n";
    EXPECT_REFUSED(parse_table(list, "t"), "t:2: the text is neither");
    EXPECT_REFUSED(parse_table(list, "t"), fmt::format("encoding = \"{}\"  # {}", encoding, name));
    EXPECT_EQ(parse_table(list, "t", {.encoding = encoding}).cell(0, 0), name);
    EXPECT_EQ(measure(list, {.table = {.needs_texts = false}})["p"][0], 50);
    EXPECT_REFUSED(decode_text("title = \"" + bytes + "\"", "t"), "save the file as UTF-8");
    EXPECT_NO_THROW(decode_text("p = 1 # " + bytes, "t"));
  }
  EXPECT_REFUSED(parse_table("p\n1\n", "t", {.encoding = "klingon"}), "'klingon' is not known");
  EXPECT_REFUSED(parse_table("p\n1\n\x81\n", "t", {.encoding = "Shift_JIS"}),
                 "t:3: this line is not in");
}

TEST(CodePages, EastAsianHeadingsAreKnown) {
  const Measurements oedometer = measure("壓力P(kg/cm2),孔隙比e\n0.5,0.9\n1,0.8\n");
  EXPECT_DOUBLE_EQ(oedometer["sigma_11"][1], 98.0665);
  EXPECT_EQ(oedometer["e"][1], 0.8);
  EXPECT_EQ(measure("軸ひずみ（％）,軸差応力 q (kN/m²)\n0,0\n1,50\n")["deviator"][1], 50);
}

TEST(CodePages, WesternTextNeedsNoKey) {
  EXPECT_EQ(decode_text("Deforma\xE7\xE3o Gr\xF6\xDF"
                        "e \x93soft\x94 \xB5m\xB3 20\xB0"
                        "C \xE9t\xE9 l\x92"
                        "eau \x96 \xE0",
                        "t"),
            "Deformação Größe “soft” µm³ 20°C été l’eau – à");
}

}  // namespace
}  // namespace clayplane
