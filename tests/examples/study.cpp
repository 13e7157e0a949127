#include "tests/examples/study.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "io/case/builder.hpp"
#include "study/run/sampling.hpp"

namespace clayplane::test {
namespace {

const std::filesystem::path folder = CLAYPLANE_SOURCE_DIR "/examples";

}  // namespace

Values Outcome::operator()(std::string_view name, std::size_t stage) const {
  const bool is_ratio = name == "eta";
  const auto place = find_column(*result.model, is_ratio ? "q" : name);
  if (!place) throw std::invalid_argument("no column " + std::string(name));
  const Rows& rows = result.curve;
  Values values;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto is_in = [&](std::size_t row) {
      return row < rows.size() && rows[row][column::stage] == static_cast<double>(stage);
    };
    if (stage == 0 || is_in(i) || is_in(i + 1)) {
      values.push_back(rows[i][*place] / (is_ratio ? rows[i][column::p] : 1));
    }
  }
  return values;
}

double Outcome::peak(std::string_view name) const { return std::ranges::max((*this)(name)); }

double Outcome::at(std::string_view name, std::string_view where, double value,
                   std::size_t stage) const {
  const Values x = (*this)(where, stage);
  const Values y = (*this)(name, stage);
  for (std::size_t i = 1; i < x.size(); ++i) {
    const double share = (value - x[i - 1]) / (x[i] - x[i - 1]);
    if (share >= 0 && share <= 1 + 1e-9) return y[i - 1] + share * (y[i] - y[i - 1]);
  }
  throw std::invalid_argument(std::string(where) + " never has that value");
}

Study example(std::string_view name, const std::vector<std::string>& overrides, bool with_detail) {
  Case study = with_samples(read_case(folder / (std::string(name) + ".toml"), overrides));
  study.output.recording.frames = 0;
  SpecimenBuilder builder(study);
  const Laboratory laboratory;
  Study outcomes;
  for (std::size_t i = 0; i < study.variation.size(); ++i) {
    Specimen specimen = builder.build(i);
    specimen.detail = with_detail ? Detail::full : Detail::none;
    const SpecimenResult& result =
        outcomes.emplace_back(laboratory.run(specimen, study.output.recording)).result;
    if (!result.ok())
      throw std::runtime_error(builder.description() + ": " + describe_ending(result));
  }
  return outcomes;
}

bool rises(const Values& values) {
  const auto fails_to_rise = [](double a, double b) { return !(b > a); };
  return values.size() > 1 && std::ranges::adjacent_find(values, fails_to_rise) == values.end();
}

bool falls(const Values& values) { return rises({values.rbegin(), values.rend()}); }

}  // namespace clayplane::test
