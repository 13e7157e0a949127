// Runs a case, and reads its figures and the tables of its page.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "clayplane/run.hpp"
#include "tests/report/drawing.hpp"

namespace clayplane::report {

/// With M = 1 and (lambda - kappa)/lambda = 0.8. More of [initial] may follow.
inline const std::string cam_clay_case = R"(
  [material]
  model = "cam_clay"
  lambda = 0.2
  kappa = 0.04
  M = 1.0
  nu = 0.3
  [initial]
  void_ratio = 1.0
  p = 100
)";

struct CaseReport {
  explicit CaseReport(Result run)
      : result(std::move(run)), svgs(result.figures()), page(result.report()) {}
  explicit CaseReport(const std::string& text) : CaseReport(run_text(text)) {}

  [[nodiscard]] figures::Drawing operator[](const std::string& name) const {
    return figures::Drawing(svgs.at(name));
  }

  /// The numbers under a heading, in the first table that has it.
  [[nodiscard]] std::vector<double> column(const std::string& heading) const {
    const std::size_t at = page.find("<th>" + heading + "</th>");
    if (at == std::string::npos) return {};
    const std::size_t from = page.rfind("<table>", at);
    pugi::xml_document table;
    table.load_string(page.substr(from, page.find("</div>", at) - from).c_str());
    const std::string cells =
        "//td[position() = count(//th[. = '" + heading + "']/preceding-sibling::th) + 1]";
    std::vector<double> numbers;
    for (const pugi::xpath_node& cell : table.select_nodes(cells.c_str())) {
      std::string text = cell.node().child_value();
      if (text.starts_with("−")) text.replace(0, std::string("−").size(), "-");
      numbers.push_back(std::stod(text));
    }
    return numbers;
  }

  Result result;
  std::map<std::string, std::string> svgs;
  std::string page;
};

}  // namespace clayplane::report
