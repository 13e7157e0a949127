#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <vector>

#include "study/run/remote_ranks.hpp"
#include "study/run/workers.hpp"

namespace clayplane {

/// Hands blocks to whichever rank has room, and passes them on in the order of their specimens.
class Dispatcher {
 public:
  using Sink = std::function<void(const ChunkOutput&)>;

  /// `threads` is what RemoteRanks::gather() gave. The specimens before `first` are done.
  Dispatcher(const Plan& plan, RemoteRanks& remote, std::vector<std::size_t> threads,
             std::size_t first);

  /// Returns when all are done. If `poll` throws Cancelled, the blocks under way get a moment more.
  void run(const Sink& sink, const Poll& poll);

 private:
  void hand_out();
  void take_in(const Sink& sink);

  const Plan* plan_;
  RemoteRanks* remote_;
  Workers workers_;
  std::vector<std::size_t> threads_;  ///< of each rank
  std::vector<std::size_t> busy_;     ///< blocks that each rank holds
  std::size_t all_threads_;
  std::size_t given_;
  std::size_t done_;
  std::map<std::size_t, ChunkOutput> waiting_;  ///< finished before their turn
  std::size_t waiting_bytes_ = 0;
};

}  // namespace clayplane
