// One run shared among processes. Rank 0 hands out blocks as the others finish theirs, and alone
// writes. Only the program knows that the messages go through MPI.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "study/run/chunk.hpp"
#include "study/run/ranks.hpp"

namespace clayplane {

/// The other ranks, as rank 0 sees them. Whatever ends the run, its destructor lets them go.
class RemoteRanks {
 public:
  struct Delivery {
    std::size_t from = 0;
    ChunkOutput block;
  };

  /// Null stands for a process that is alone.
  explicit RemoteRanks(Ranks* ranks) : ranks_(ranks) {}
  RemoteRanks(const RemoteRanks&) = delete;
  ~RemoteRanks();

  /// Waits until all have read the case, and gives the number of threads of each rank, this one
  /// first. Throws InputError if one of them has read something else.
  std::vector<std::size_t> gather(const Plan& plan, const Poll& poll);

  void give(std::size_t rank, Share share);
  /// Does not wait. Throws std::runtime_error if a rank has failed, Cancelled if it was stopped.
  std::vector<Delivery> collect();

 private:
  Ranks* ranks_;
};

/// The life of a rank other than 0: makes blocks until it is let go.
void serve(Ranks& ranks, const std::function<std::unique_ptr<Plan>()>& make_plan, const Poll& poll);

}  // namespace clayplane
