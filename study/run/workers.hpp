#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "study/run/chunk.hpp"

namespace clayplane {

/// The threads of this process, making blocks while the caller writes, listens and reports.
class Workers {
 public:
  explicit Workers(const Plan& plan);
  /// Interrupts the blocks under way.
  ~Workers();

  void give(Share share);
  /// The blocks finished since the last call; waits for the first. Throws what a thread threw.
  std::vector<ChunkOutput> collect(std::chrono::microseconds patience);

 private:
  void lead();
  void work(int plane_threads);
  void guarded(const std::function<void()>& action);

  const Plan* plan_;
  std::mutex mutex_;
  std::condition_variable given_;
  std::condition_variable made_;
  std::deque<Share> shares_;
  std::vector<ChunkOutput> blocks_;
  std::exception_ptr error_;
  std::thread leader_;  ///< enters the scheduler, which returns only at the end
};

}  // namespace clayplane
