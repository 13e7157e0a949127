// The one place where work is spread over threads.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

#include "clayplane/types.hpp"
#include "integration/kernels/dispatch.hpp"
#include "integration/kernels/job.hpp"

namespace clayplane {

/// OpenMP's threads, which wake fast enough for a sweep. A forked process keeps to one.
PlaneThreads threads_for_planes(int count);

class Scheduler {
 public:
  /// Gets the task's index, and a number below threads() that no task running beside it has.
  using Task = std::function<void(std::size_t index, std::size_t thread)>;

  explicit Scheduler(const Options& options);
  Scheduler(Scheduler&&) noexcept;
  ~Scheduler();

  [[nodiscard]] std::size_t threads() const { return threads_; }

  /// Runs tasks 0 to count - 1, balancing uneven ones. If tasks throw, the exception of the lowest
  /// index is thrown here, and tasks of higher index may not have run. Tasks must not call it.
  void for_each(std::size_t count, const Task& task) const;
  /// The same, but it cannot be cancelled.
  void spread(std::size_t count, const Task& task) const;

 private:
  struct Arena;

  std::size_t threads_;
  std::function<bool()> cancel_;
  std::unique_ptr<Arena> arena_;  ///< null for OpenMP or a single thread
};

}  // namespace clayplane
