#include "io/results/record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "clayplane/version.hpp"
#include "integration/kernels/dispatch.hpp"

namespace clayplane {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Node& node) {
  if (node.kind == Node::Kind::text) return node.word;
  if (node.kind == Node::Kind::flag) return node.value != 0;
  if (node.kind == Node::Kind::number) {
    if (!std::isfinite(node.value)) return to_toml(node);  // JSON has no infinity
    const bool whole = node.value == std::floor(node.value) && std::abs(node.value) <= 0x1p53;
    return whole ? Json(static_cast<std::int64_t>(node.value)) : Json(node.value);
  }
  Json json = node.kind == Node::Kind::list ? Json::array() : Json::object();
  for (const Node& item : node.items) {
    (json.is_array() ? json.emplace_back() : json[item.key]) = json_of(item);
  }
  return json;
}

/// Calls `visit` with the key of each member in run.json.
void for_each_member(auto& found, const auto& visit) {
  visit("specimens", found.specimens);
  visit("stress_difference", found.stress.value);
  visit("stress_specimen", found.stress.specimen);
  visit("peak_difference", found.peak.value);
  visit("peak_specimen", found.peak.specimen);
  visit("strain_difference", found.strain.value);
  visit("strain_specimen", found.strain.specimen);
  visit("other_status", found.other_status);
  visit("off_rings", found.off_rings);
}

std::string text_of(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::size_t RunRecord::failed() const {
  std::size_t sum = 0;
  for (const auto& [reason, count] : failures) sum += count;
  return sum;
}

std::string to_json(const RunRecord& record) {
  Json json;
  json["program"] = "clayplane";
  json["format_version"] = results_format_version;
  json["program_version"] = version();
  json["files"] = record.files;
  json["file_sizes"] = record.file_sizes;
  if (!record.completed_case) return text_of(json);
  json["fingerprint"] = record.fingerprint;
  json["case"] = json_of(*record.completed_case);
  json["specimens"] = record.specimens;
  json["failed"] = record.failed();
  json["failures"] = record.failures;
  json["first_failures"] = record.first_failures;
  json["warnings"] = record.warnings;
  for (std::size_t r = 0; r < plane_repeats.size() && record.plane_check[r].specimens > 0; ++r) {
    Json& repeat = json["plane_check"][std::string(plane_repeats[r])];
    for_each_member(record.plane_check[r],
                    [&](const char* key, auto value) { repeat[key] = value; });
  }
  json["isa"] = name(record.options.isa);
  json["backend"] = name(record.options.backend);
  json["threads"] = record.options.threads;
  json["ranks"] = record.ranks;
  json["resumed_specimens"] = record.resumed;
  Json& timings = json["timings"];
  timings["check"] = record.check_seconds;
  timings["compute"] = record.compute_seconds;
  timings["output"] = record.output_seconds;
  timings["total"] = record.check_seconds + record.compute_seconds + record.output_seconds;
  return text_of(json);
}

std::optional<RunRecord> read_record(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) return {};
  try {
    std::ifstream in(file);
    const Json json = Json::parse(in);
    if (json.at("program") != "clayplane") return {};
    if (const int format = json.at("format_version"); format > results_format_version) {
      throw InputError("output", fmt::format("{} has format version {}, from a newer clayplane; "
                                             "this one knows version {}. Choose another folder",
                                             file.string(), format, results_format_version));
    }
    RunRecord record;
    json.at("files").get_to(record.files);
    if (json.contains("file_sizes")) json.at("file_sizes").get_to(record.file_sizes);
    json.at("program_version").get_to(record.program_version);
    if (!json.contains("fingerprint")) return record;
    json.at("fingerprint").get_to(record.fingerprint);
    json.at("specimens").get_to(record.specimens);
    json.at("failures").get_to(record.failures);
    json.at("first_failures").get_to(record.first_failures);
    json.at("warnings").get_to(record.warnings);
    for (std::size_t r = 0; r < plane_repeats.size() && json.contains("plane_check"); ++r) {
      const Json& repeat = json.at("plane_check").at(std::string(plane_repeats[r]));
      for_each_member(record.plane_check[r], [&](const char* key, auto& value) {
        if (!repeat.at(key).is_null()) repeat.at(key).get_to(value);  // null stands for NaN
      });
    }
    return record;
  } catch (const Json::exception&) {
    return {};
  }
}

}  // namespace clayplane
