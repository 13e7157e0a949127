// The case with its defaults filled in, for run.json.
#include <array>

#include "io/case/builder.hpp"

namespace clayplane {
namespace {

Node leaf(double value) { return {.kind = Node::Kind::number, .value = value}; }
Node leaf(std::string_view word) { return {.kind = Node::Kind::text, .word = std::string(word)}; }
Node leaf(const Vector3& v) {
  return {.kind = Node::Kind::list, .items = {leaf(v[0]), leaf(v[1]), leaf(v[2])}};
}

/// The entry of that name, which is `fallback` unless the table has one.
Node& fill(Node& table, std::string_view key, Node fallback) {
  for (Node& entry : table.items) {
    if (entry.key == key) return entry;
  }
  fallback.key = key;
  return table.items.emplace_back(std::move(fallback));
}

void fill_material(Node& table, const Material& material) {
  fill(table, "model", leaf(material.model()));
  if (!material.preset().empty()) fill(table, "preset", leaf(material.preset()));
  for (const auto& [name, value] : material.parameters()) {
    fill(table, name, std::visit([](const auto& held) { return leaf(held); }, value));
  }
}

void fill_stages(Node& list, const std::vector<Stage>& stages) {
  if (list.kind == Node::Kind::table)
    list = {.kind = Node::Kind::list, .key = list.key, .items = {list}};
  for (std::size_t i = 0; i < stages.size(); ++i) {
    const Stage stage = with_defaults(stages[i]);
    Node& table = list.items[i];
    if (stage.drainage) fill(table, "drainage", leaf(name(*stage.drainage)));
    if (stages[i].until.empty()) {
      for (const Target& target : stage.until) {
        fill(fill(table, "until", {.kind = Node::Kind::table}), target.key, leaf(target.value));
      }
    }
    if (stage.cycles) fill(table, "cycles", leaf(static_cast<double>(*stage.cycles)));
    if (stage.every) fill(table, "every", leaf(static_cast<double>(*stage.every)));
    if (stage.rows) fill(table, "rows", leaf(static_cast<double>(*stage.rows)));
  }
}

void fill_output(Node& table, const OutputSettings& output) {
  const Recording& recording = output.recording;
  fill(table, "curves", leaf("csv"));
  fill(table, "report", {.kind = Node::Kind::flag, .value = output.report ? 1.0 : 0.0});
  fill(table, "details", leaf(static_cast<double>(output.details)));
  std::array<Node, 3> lists;
  for (Node& list : lists) list.kind = Node::Kind::list;
  for (const MomentRequest& moment : recording.moments) lists[0].items.push_back(leaf(moment.name));
  for (const Section& section : recording.sections) lists[1].items.push_back(leaf(section.name));
  for (const double angle : recording.angles) lists[2].items.push_back(leaf(angle));
  fill(table, "moments", lists[0]);
  fill(table, "sections", lists[1]);
  fill(table, "angles", lists[2]);
  fill(table, "frames", leaf(static_cast<double>(recording.frames)));
}

}  // namespace

Node completed(const Case& study) {
  SpecimenBuilder builder(study);
  const Specimen specimen = builder.build(0, QuantileDraw{});
  Node root = builder.document();
  for (const Node& section : study.root.items) fill(root, section.key, section);
  fill(root, "title", leaf(study.title));
  fill_material(fill(root, "material", {}), specimen.material);

  if (specimen.initial.stress == InitialState::isotropic(seating_stress).stress) {
    Node& initial = fill(root, "initial", {.kind = Node::Kind::table});
    if (initial.find("stress") == nullptr && initial.find("k0") == nullptr) {
      fill(initial, "p", leaf(seating_stress));
    }
  }
  fill_stages(fill(root, "stage", {}), *specimen.stages);
  Node& solver = fill(root, "solver", {});
  fill(solver, "tolerance", leaf(builder.solver().solver.tolerance));
  fill(solver, "symmetry", leaf("auto"));
  fill_output(fill(root, "output", {}), study.output);
  if (study.variation.sampled) {
    Node& vary = fill(root, "vary", {});
    fill(vary, "seed", leaf(0.0));
    fill(vary, "sampling", leaf("latin_hypercube"));
  }
  return root;
}

}  // namespace clayplane
