// xlsx (ECMA-376): a zip archive of XML parts.
#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <pugixml.hpp>
#include <set>
#include <vector>

#include "clayplane/error.hpp"
#include "core/names.hpp"
#include "io/lab_data/cells.hpp"
#include "io/lab_data/formats.hpp"

namespace clayplane {
namespace {

constexpr std::size_t most_sheets = 256;

class Archive {
 public:
  Archive(std::string_view bytes, std::string name) : name_(std::move(name)) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (zip_) return;
    zip_source_free(source);
    refuse("the workbook is damaged or cut short");
  }

  /// An empty document if there is no such part.
  pugi::xml_document part(const std::string& path) {
    pugi::xml_document document;
    zip_stat_t entry;
    if (zip_stat(zip_.get(), path.c_str(), ZIP_FL_NOCASE, &entry) != 0) return document;
    if (entry.size > allowance_) {
      refuse(fmt::format(
          "the workbook unpacks to more than the limit of {} MiB; save the sheet as CSV",
          most_unpacked_bytes / mebibyte));
    }
    allowance_ -= entry.size;
    // The stated size may be false. Asking for one byte more shows that, and checks the CRC.
    std::string xml(entry.size + 1, '\0');
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen_index(zip_.get(), entry.index, 0), zip_fclose);
    if (!file || zip_fread(file.get(), xml.data(), xml.size()) != std::ssize(xml) - 1 ||
        zip_fread(file.get(), &xml.back(), 1) != 0 ||
        !document.load_buffer(xml.data(), entry.size)) {
      refuse(fmt::format("the workbook's part '{}' is damaged", excerpt(path)));
    }
    return document;
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError("file", fmt::format("{}: {}", name_, cause));
  }

 private:
  std::string name_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
  std::size_t allowance_ = most_unpacked_bytes;
};

/// Some writers put a namespace prefix on every name.
bool is_named(std::string_view full, std::string_view name) {
  return full.substr(full.find(':') + 1) == name;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return is_named(node.name(), name); });
}

/// Plain, or in runs of rich text.
std::string text_of(pugi::xml_node item) {
  std::string text;
  for (const pugi::xml_node node : item) {
    if (is_named(node.name(), "t")) text += node.child_value();
    if (is_named(node.name(), "r")) text += child(node, "t").child_value();
  }
  return text;
}

/// What the cells of all sheets refer to by number.
struct Shared {
  std::vector<std::string> strings;
  std::vector<bool> percent_styles;
};

Shared read_shared(Archive& archive) {
  Shared shared;
  const pugi::xml_document strings = archive.part("xl/sharedStrings.xml");
  for (const pugi::xml_node item : strings.document_element())
    shared.strings.push_back(text_of(item));

  const pugi::xml_document styles = archive.part("xl/styles.xml");
  std::set<int> percent_formats{9, 10};  // built in
  for (const pugi::xml_node format : child(styles.document_element(), "numFmts")) {
    const std::string_view code = format.attribute("formatCode").value();
    const std::size_t sign = code.find('%');
    // A sign in quotes or after a backslash is only shown, and does not scale the value.
    if (sign != npos && sign > 0 && code[sign - 1] != '\\' &&
        std::count(code.begin(), code.begin() + sign, '"') % 2 == 0) {
      percent_formats.insert(format.attribute("numFmtId").as_int());
    }
  }
  for (const pugi::xml_node style : child(styles.document_element(), "cellXfs")) {
    shared.percent_styles.push_back(percent_formats.contains(style.attribute("numFmtId").as_int()));
  }
  return shared;
}

/// As the user sees it: 0.05 in a percent style is "5%", whatever unit the heading names.
std::string cell_text(pugi::xml_node cell, const Shared& shared) {
  const std::string_view type = cell.attribute("t").as_string("n");
  const pugi::xml_text value = child(cell, "v").text();
  if (type == "inlineStr") return text_of(child(cell, "is"));
  if (type == "b") return value.as_bool() ? "TRUE" : "FALSE";
  if (value.empty()) return child(cell, "f") ? "#formula without a saved value" : "";
  if (type == "s") {
    return value.as_uint() < shared.strings.size() ? shared.strings[value.as_uint()] : "#REF!";
  }
  const std::optional<double> number = parse_number(value.get(), '.');
  if (type != "n" || !number) return value.get();
  const std::size_t style = cell.attribute("s").as_uint();
  const bool percent = style < shared.percent_styles.size() && shared.percent_styles[style];
  return percent ? fmt::format("{:.15g}%", 100 * *number) : fmt::format("{}", *number);
}

/// From 1: 28 for "AB7". 0 if there are no letters.
std::size_t column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter < 'A' || letter > 'Z') break;
    column = 26 * column + (letter - 'A' + 1);
  }
  return column;
}

Grid read_sheet(const pugi::xml_document& sheet, const Shared& shared, const std::string& name) {
  Grid grid(name);
  unsigned line = 0;
  for (const pugi::xml_node row : child(sheet.document_element(), "sheetData")) {
    line = row.attribute("r").as_uint(line + 1);
    std::size_t column = 0;
    std::size_t filled = 0;
    for (const pugi::xml_node cell : row) {
      column = std::max(column + 1, column_of(cell.attribute("r").value()));
      const std::string text = cell_text(cell, shared);
      if (trimmed(text).empty()) continue;
      while (++filled < column) grid.add("");
      grid.add(text);
    }
    grid.end_row(line);
  }
  return grid;
}

/// Notes and title pages have few numbers, and none under each other.
bool holds_data(const Grid& grid) {
  for (std::size_t row = 1; row < grid.rows(); ++row) {
    for (std::size_t column = 0; column < grid.width(row); ++column) {
      if (is_numeric(grid.cell(row, column)) && is_numeric(grid.cell(row - 1, column))) return true;
    }
  }
  return false;
}

struct Sheet {
  std::string name;
  std::string path;
  bool hidden = false;
};

std::vector<Sheet> list_sheets(Archive& archive) {
  const pugi::xml_document workbook = archive.part("xl/workbook.xml");
  const pugi::xml_document links = archive.part("xl/_rels/workbook.xml.rels");
  std::vector<Sheet> sheets;
  for (const pugi::xml_node sheet : child(workbook.document_element(), "sheets")) {
    if (sheets.size() == most_sheets) {
      archive.refuse(fmt::format("the workbook has more than the limit of {} sheets", most_sheets));
    }
    const char* id =
        sheet.find_attribute([](pugi::xml_attribute a) { return is_named(a.name(), "id"); })
            .value();
    const std::string target =
        links.document_element().find_child_by_attribute("Id", id).attribute("Target").value();
    sheets.push_back(
        {sheet.attribute("name").value(),
         target.starts_with('/') ? target.substr(1) : "xl/" + target,
         std::string_view(sheet.attribute("state").as_string("visible")) != "visible"});
  }
  if (sheets.empty())
    archive.refuse("this zip archive is not an xlsx workbook; save it as xlsx or CSV");
  return sheets;
}

}  // namespace

Grid read_workbook(std::string_view bytes, const std::string& name, std::string_view sheet) {
  Archive archive(bytes, name);
  const std::vector<Sheet> sheets = list_sheets(archive);
  const Shared shared = read_shared(archive);
  const auto read = [&](const Sheet& one) {
    return read_sheet(archive.part(one.path), shared, name);
  };
  if (!sheet.empty()) {
    for (const Sheet& one : sheets) {
      if (same_word(trimmed(one.name), trimmed(sheet))) return read(one);
    }
    throw InputError("sheet", name + ": " + unknown_name("sheet", sheet, names_of(sheets)));
  }

  Grid chosen(name);
  std::string choices;
  std::size_t with_data = 0;
  for (const Sheet& one : sheets) {
    if (one.hidden) continue;
    Grid grid = read(one);
    const bool data = holds_data(grid);
    if (data) choices += fmt::format("\n  sheet = \"{}\"", excerpt(one.name));
    if (data ? ++with_data == 1 : chosen.rows() == 0) chosen = std::move(grid);
  }
  if (with_data > 1) {
    throw InputError("sheet", fmt::format("{}: {} sheets hold numbers; add one of these lines "
                                          "beside 'file':{}",
                                          name, with_data, choices));
  }
  return chosen;
}

}  // namespace clayplane
