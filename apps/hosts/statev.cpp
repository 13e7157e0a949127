#include "apps/hosts/statev.hpp"

#include <fmt/core.h>

namespace clayplane::hosts {

std::vector<VariableInfo> state_variables(const ModelDescription& model, std::size_t planes) {
  std::vector<VariableInfo> variables{{"stress", "kPa", "effective stress", 6},
                                      {"e", "", "void ratio"}};
  variables.insert(variables.end(), model.state.begin(), model.state.end());
  for (VariableInfo variable : model.plane_state) {
    variable.slots = planes;
    variables.push_back(std::move(variable));
  }
  return variables;
}

std::vector<VariableInfo> statev_entries(const ModelDescription& model, std::size_t planes) {
  std::vector<VariableInfo> entries{
      {"version"}, {"model"}, {"initial_pc", "kPa"}, {"initial_ocr"}, {"initial_void_ratio"}};
  for (const VariableInfo& variable : state_variables(model, planes)) {
    for (std::size_t i = 1; i <= variable.slots; ++i) {
      entries.push_back(
          {variable.slots == 1 ? variable.name : fmt::format("{}_{}", variable.name, i),
           variable.unit});
    }
  }
  return entries;
}

}  // namespace clayplane::hosts
