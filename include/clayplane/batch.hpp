#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "clayplane/material.hpp"
#include "clayplane/status.hpp"
#include "clayplane/types.hpp"

namespace clayplane {

/// Many material points of one model, advanced together on all cores.
///
/// Arrays hold one row per point, row after row. Wrong sizes and values throw InputError; a point
/// that cannot be advanced throws nothing, keeps its committed state and gets a status.
/// Calls on one Batch must not overlap.
class Batch {
 public:
  Batch(const Material& material, std::size_t size, const InitialState& initial,
        const Options& options = {});

  /// Each span holds one entry for all points or one for each. All materials share their model
  /// and their number of orientations.
  Batch(std::span<const Material> materials, std::size_t size,
        std::span<const InitialState> initials, const Options& options = {});

  Batch(Batch&&) noexcept;
  Batch& operator=(Batch&&) noexcept;
  ~Batch();

  [[nodiscard]] std::size_t size() const noexcept;
  [[nodiscard]] std::string_view model() const noexcept;

  /// A trial from the committed state by size() x 6 strain increments.
  /// Returns the number of points that failed.
  std::size_t update(std::span<const double> strain_increments);

  /// A trial under mixed control; `increments` holds the right-hand side b of each point.
  std::size_t update(const Control& control, std::span<const double> increments);

  /// Makes the trial the committed state.
  void commit() noexcept;
  /// Drops the trial.
  void revert() noexcept;

  // The getters show the trial if there is one, else the committed state.

  /// size() x 6 values.
  void stress(std::span<double> out) const;
  [[nodiscard]] std::vector<double> stress() const;

  /// size() x 6 values: the strain increments that the last update took, zero where it failed.
  void strain_increment(std::span<double> out) const;
  [[nodiscard]] std::vector<double> strain_increment() const;

  /// size() x 6 x 6 values, d stress[i] / d strain[j]. It may be asked for before or after
  /// commit(). Without an update to refer to it is the elastic stiffness. A batch that is asked for
  /// the consistent tangent computes the next along with its update: the same bits, for less.
  void tangent(std::span<double> out, Tangent kind = Tangent::consistent) const;
  [[nodiscard]] std::vector<double> tangent(Tangent kind = Tangent::consistent) const;

  /// Of the last update.
  [[nodiscard]] std::span<const Status> status() const noexcept;

  /// Why the first point whose state cannot be trusted is so, as a sentence; empty if all can be.
  [[nodiscard]] std::string caveat() const;

  /// "e" and the model's own columns of curves.csv.
  [[nodiscard]] std::vector<std::string> variable_names() const;
  /// size() values.
  void variable(std::string_view name, std::span<double> out) const;
  [[nodiscard]] std::vector<double> variable(std::string_view name) const;

  /// Writes the parameters, the tolerance and the committed state.
  void save(const std::filesystem::path& file) const;
  /// Reads what save() wrote. The tolerance is the saved one; `options` gives the rest.
  static Batch load(const std::filesystem::path& file, const Options& options = {});

  struct Implementation;
  /// For the library's own use.
  [[nodiscard]] const Implementation& implementation() const noexcept { return *implementation_; }

 private:
  explicit Batch(std::unique_ptr<Implementation> implementation);

  std::unique_ptr<Implementation> implementation_;
};

}  // namespace clayplane
