// The tables of a run: their columns, and the rows that one specimen adds to each.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "io/case/case.hpp"
#include "io/results/rows.hpp"
#include "lab/result.hpp"

namespace clayplane {

namespace table {
enum : std::size_t { curves, summary, cycles, planes, roses, histories, plane_check, count };
/// Of the files, without their ending.
inline constexpr std::array<std::string_view, count> names = {
    "curves", "summary", "cycles", "planes", "roses", "histories", "plane_check"};
}  // namespace table

using RowsByTable = std::array<TableRows, table::count>;

class Tables {
 public:
  /// With several models the columns are those of them all. The case must outlive the tables.
  Tables(const Case& study, std::span<const ModelDescription* const> models, bool cyclic,
         bool plane_check);

  /// Empty if the run has no such table.
  [[nodiscard]] const TableHeader& columns(std::size_t which) const { return columns_[which]; }

  /// Adds to curves, summary and cycles. `drawn` has the values of the keys that are drawn at
  /// random, or is empty, and they are drawn again.
  void write(std::size_t specimen, std::span<const double> drawn, const SpecimenResult& result,
             RowsByTable& rows) const;
  /// Adds to planes, roses and histories.
  void write_details(std::size_t specimen, const SpecimenResult& result, RowsByTable& rows) const;

 private:
  struct ModelColumns {
    const ModelDescription* model;
    std::vector<std::size_t> source;  ///< for each state column, its place in the model's rows
  };

  void add_detail_columns(bool planes);
  void write_state(const ModelDescription* model, std::span<const double> state,
                   TableRows& row) const;
  void write_summary(std::size_t specimen, std::span<const double> drawn,
                     const SpecimenResult& result, TableRows& row) const;
  void write_roses(double specimen, const Snapshot& moment, TableRows& row) const;

  const Case* study_;
  std::vector<ModelColumns> models_;
  std::size_t state_width_ = 0;
  std::array<TableHeader, table::count> columns_;
};

}  // namespace clayplane
