#include <zip.h>

#include "tests/io/lab_data/support.hpp"

namespace clayplane {
namespace {

/// An xlsx file with these rows in its sheets, which are named A, B and so on.
std::string workbook(const std::vector<std::string>& sheets, std::string_view format = "0.0%") {
  std::map<std::string, std::string> parts{
      {"xl/sharedStrings.xml", "<sst><si><r><t>Strain</t></r><r><t> (%)</t></r></si></sst>"},
      {"xl/styles.xml",
       fmt::format("<s><numFmts><numFmt numFmtId='164' formatCode='{}'/></numFmts><cellXfs><xf "
                   "numFmtId='0'/><xf numFmtId='10'/><xf numFmtId='164'/></cellXfs></s>",
                   format)}};
  std::string list;
  std::string links;
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    const std::string name(1, static_cast<char>('A' + i));
    list += fmt::format("<x:sheet name='{0}' r:id='{0}'/>", name);
    links += fmt::format("<Relationship Id='{0}' Target='../xl/sheet%20{0}.xml'/>", name);
    parts["xl/sheet " + name + ".xml"] =
        "<worksheet><sheetData>" + sheets[i] + "</sheetData></worksheet>";
  }
  parts["xl/workbook.xml"] = "<x:workbook><x:sheets>" + list + "</x:sheets></x:workbook>";
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
  zip_t* zip = zip_open(scratch_file().c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  for (const auto& [path, xml] : parts) {
    zip_file_add(zip, path.c_str(), zip_source_buffer(zip, xml.data(), xml.size(), 0), 0);
  }
  zip_close(zip);
  std::string bytes = read_bytes(scratch_file(), mebibyte);
  std::filesystem::remove(scratch_file());
  return bytes;
}

TEST(Workbook, ReadsCellsAsTheyAreShown) {
  const std::string notes = "<row><c t='inlineStr'><is><t>Read me</t></is></c></row>";
  const std::string data =
      "<row r='2'><c r='B2' t='s'><v>0</v></c><c r='D2' t='str'><v>q</v></c></row>"
      "<row><c r='B3'><v>2</v></c><c r='D3'><v>1.234</v></c></row>"
      "<row><c r='B4' s='1'><v>0.03</v></c><c r='D4'><f>1+1</f><v>2</v></c></row>";
  const Measurements read = measure(workbook({notes, data}));
  EXPECT_THAT(values(read, "eps_11"), ElementsAre(DoubleEq(0.02), DoubleEq(0.03)));
  EXPECT_THAT(values(read, "q"), ElementsAre(1.234, 2));
  EXPECT_THAT(read.lines, ElementsAre(3, 4));

  const std::string both = workbook({data, data});
  EXPECT_REFUSED(measure(both), "sheet = \"B\"");
  EXPECT_EQ(measure(both, {.table = {.sheet = "b"}}).lines.size(), 2);
  EXPECT_REFUSED(measure(both.substr(0, both.size() / 2)), "damaged");
}

TEST(Workbook, KnowsWhichFormatsChangeAValue) {
  const auto shown = [](std::string_view format) {
    const std::string rows =
        "<row><c t='str'><v>a_x005F_x0041_</v></c></row><row><c s='2'><v>45413</v></c></row>";
    const Table table = parse_table(workbook({rows}, format), "t");
    EXPECT_EQ(table.headings()[0].text, "a_x0041_");
    return std::string(table.cell(0, 0));
  };
  for (const char* format : {"0%", "%0.0", "[Red]0.0 %", R"("a"0%)", R"("%"0%)"}) {
    EXPECT_EQ(shown(format), "4541300%") << format;
  }
  for (const char* format : {"0_%", "0*%", R"(0\%)", R"(0" %")", "0;0%", "General", "0.0E+00",
                             R"(0 "days")", "[$%-409]0"}) {
    EXPECT_EQ(shown(format), "45413") << format;
  }
  EXPECT_EQ(shown("d-mmm"), "2024-05-01");
}

TEST(Workbook, ReadsNumbersInTextAsACsvWould) {
  const std::string head =
      "<row><c t='str'><v>p</v></c></row><row><c><v>1.125</v></c></row><row><c "
      "t='str'><v>1.350</v></c></row>";
  EXPECT_REFUSED(measure(workbook({head})), "can be 1.35 or 1350");
  EXPECT_THAT(values(measure(workbook({head + "<row><c t='str'><v>4,5</v></c></row>"})), "p"),
              ElementsAre(1.125, 1350, 4.5));
}

TEST(Workbook, RefusesToUnpackPastTheLimit) {
  EXPECT_REFUSED(measure(workbook({std::string(most_unpacked_bytes, ' ')})), "limit of 64 MiB");
}

}  // namespace
}  // namespace clayplane
