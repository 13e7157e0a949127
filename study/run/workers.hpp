#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <vector>

#include "study/run/chunk.hpp"

namespace clayplane {

/// The threads of this process, making chunks while the caller writes, listens and reports.
class Workers {
 public:
  explicit Workers(const Plan& plan);
  /// Interrupts the chunks under way.
  ~Workers();

  void give(SpecimenRange range);
  /// The chunks finished since the last call; waits for the first. Throws what a thread threw.
  std::vector<Chunk> collect(std::chrono::microseconds patience);

 private:
  void work(int plane_threads);
  void stop();

  const Plan* plan_;
  std::mutex mutex_;
  std::condition_variable given_;
  std::condition_variable made_;
  std::deque<SpecimenRange> ranges_;
  std::vector<Chunk> chunks_;
  std::future<void> threads_;  ///< in the scheduler, which returns only once the plan is stopped
};

}  // namespace clayplane
