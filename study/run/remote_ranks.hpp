// One run shared among processes. Rank 0 hands out chunks as the others finish theirs, and alone
// writes. Only the program knows that the messages go through MPI.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "study/run/chunk.hpp"
#include "study/run/ranks.hpp"

namespace clayplane {

/// The other ranks, as rank 0 sees them. Whatever ends the run, its destructor stops them.
class RemoteRanks {
 public:
  /// Null stands for a process that is alone.
  explicit RemoteRanks(Ranks* ranks) : ranks_(ranks) {}
  RemoteRanks(const RemoteRanks&) = delete;
  ~RemoteRanks();

  /// Waits until all have read the case. Throws InputError if one of them has read something else.
  void gather(const Plan& plan, const Poll& poll);
  /// Of each rank that was gathered, this one first.
  [[nodiscard]] const std::vector<std::size_t>& threads() const { return threads_; }

  void give(std::size_t rank, SpecimenRange range);
  /// The chunks that have come, each after its rank. Does not wait. Throws std::runtime_error if a
  /// rank has failed, and Cancelled if it was stopped.
  std::vector<std::pair<std::size_t, Chunk>> collect();

 private:
  Ranks* ranks_;
  std::vector<std::size_t> threads_;
};

/// What a rank other than 0 does: runs chunks until rank 0 stops it.
void serve(Ranks& ranks, const std::function<std::unique_ptr<Plan>()>& make_plan, const Poll& poll);

}  // namespace clayplane
