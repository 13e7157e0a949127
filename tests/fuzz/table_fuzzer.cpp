// libFuzzer's entry for the text, table and workbook readers; .ci/fuzz builds and runs it.
//
// Any input must give a table or an InputError, and a table's measurements must be finite or gaps.
#include <zip.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "clayplane/error.hpp"
#include "io/lab_data/measurements.hpp"

namespace {

/// Changed bytes never pass a zip archive's checksums. An input that starts with '<' therefore
/// stands for the XML parts of a workbook, parted by form feeds, and is packed here.
std::string as_workbook(std::string_view parts) {
  constexpr std::array names{"xl/sheet.xml", "xl/sharedStrings.xml", "xl/styles.xml",
                             "xl/workbook.xml", "xl/_rels/workbook.xml.rels"};
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* zip = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (const char* name : names) {
    const std::string_view part = parts.substr(0, parts.find('\f'));
    parts.remove_prefix(std::min(part.size() + 1, parts.size()));
    const zip_int64_t index =
        zip_file_add(zip, name, zip_source_buffer(zip, part.data(), part.size(), 0), 0);
    zip_set_file_compression(zip, index, ZIP_CM_STORE, 0);
  }
  zip_close(zip);
  zip_stat_t packed;
  zip_source_stat(buffer, &packed);
  std::string bytes(packed.size, '\0');
  zip_source_open(buffer);
  zip_source_read(buffer, bytes.data(), bytes.size());
  zip_source_close(buffer);
  zip_source_free(buffer);
  return bytes;
}

void check(const clayplane::Table& table, const clayplane::DataSource& source) {
  try {
    clayplane::Measurements data = measurements_of(table, source);
    complete_axisymmetric(data);
    for (const clayplane::MeasuredColumn& column : data.columns) {
      if (column.values.size() != data.lines.size()) std::abort();
      for (const double value : column.values) {
        if (std::isinf(value)) std::abort();
      }
    }
  } catch (const clayplane::InputError&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string input(data, data + size);
  clayplane::TableOptions options;
  if (input.find("BH1") != std::string::npos) options.specimen = "BH1 2.05";
  if (input.find("JIS") != std::string::npos) options.encoding = "shift_jis";
  options.needs_texts = size % 2 == 0;
  try {
    const clayplane::Table table =
        parse_table(input.starts_with('<') ? as_workbook(input) : input, "input", options);
    check(table, {});
    check(table, {.columns = {{"eps_11", "1"}},
                  .units = {{"stress", "MPa"}, {"strain", "%"}},
                  .tension_positive = true});
    check(table, {.units = {{"stress", "kPa"}, {"strain", "%"}}, .where = {{"1", "5"}}});
    check(table, {.apparatus = clayplane::Apparatus::triaxial,
                  .raw = {.height = 76, .diameter = 38, .cell_pressure = 400}});
    check(table, {.apparatus = clayplane::Apparatus::oedometer, .raw = {.height = 20}});
  } catch (const clayplane::InputError&) {
    return 0;
  }
  return 0;
}
