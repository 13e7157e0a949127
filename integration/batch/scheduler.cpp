#include "integration/batch/scheduler.hpp"

#include <omp.h>
#ifndef CLAYPLANE_WITHOUT_TBB
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#endif

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>
#include <tuple>
#include <vector>

#include "clayplane/error.hpp"
#include "core/features.hpp"
#include "core/system.hpp"

namespace clayplane {
namespace {

/// The tasks of one call. Each thread has a share of consecutive ones, so that it finds its points
/// in its own cache at the next call. Then it helps with the others' shares, a task at a time,
/// since any one may cost a hundred times the rest.
class SharedTasks {
 public:
  SharedTasks(std::size_t count, std::size_t threads, const Scheduler::Task& task)
      : task_(task), shares_(threads) {
    for (std::size_t i = 0; i < threads; ++i) {
      shares_[i].next = count * i / threads;
      shares_[i].end = count * (i + 1) / threads;
    }
  }

  /// Returns when no task is left to start, however few threads call it.
  void work(std::size_t thread) {
    for (std::size_t i = 0; i < shares_.size(); ++i) {
      Share& share = shares_[(thread + i) % shares_.size()];
      while (share.next < share.end) {
        const std::size_t index = share.next++;
        if (index < share.end) run(index, thread);
      }
    }
  }

  /// Throws the exception of the lowest task, so that the error does not depend on the threads.
  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  struct alignas(64) Share {
    std::atomic<std::size_t> next;
    std::size_t end = 0;
  };

  void run(std::size_t index, std::size_t thread) {
    if (index > failed_.load(std::memory_order_relaxed)) return;
    try {
      task_(index, thread);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (index < failed_) {
        failed_ = index;
        exception_ = std::current_exception();
      }
    }
  }

  const Scheduler::Task& task_;
  std::vector<Share> shares_;
  std::atomic<std::size_t> failed_ = SIZE_MAX;
  std::exception_ptr exception_;
  std::mutex mutex_;
};

/// Whether this process is a fork of the one that first asked. A fork has the books of that one's
/// thread pools but none of their threads: OpenMP would wait for them for ever, and TBB may for a
/// lock that one of them held. So every use of a pool asks first.
bool is_forked() {
  static std::atomic<int> owner = 0;
  const int self = os::process_id();
  int first = 0;
  return !owner.compare_exchange_strong(first, self) && first != self;
}

void work_on_new_threads(std::size_t threads, SharedTasks& tasks) {
  std::vector<std::jthread> others;
  for (std::size_t thread = 1; thread < threads; ++thread) {
    others.emplace_back([&tasks, thread] { tasks.work(thread); });
  }
  tasks.work(0);
}

}  // namespace

#ifdef CLAYPLANE_WITHOUT_TBB
/// Never made: OpenMP serves both backends, with the same bits.
struct Scheduler::Arena {
  explicit Arena(int /*threads*/) {}
  void work(std::size_t /*threads*/, SharedTasks& /*tasks*/) {}
};
#else
struct Scheduler::Arena {
  explicit Arena(int threads) : arena(threads) {
    // Without this TBB warns, and keeps to one thread a core.
    if (threads > tbb::info::default_concurrency()) {
      allowance.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
  }

  void work(std::size_t threads, SharedTasks& tasks) {
    const auto join_in = [&](std::size_t /*index*/) {
      tasks.work(static_cast<std::size_t>(tbb::this_task_arena::current_thread_index()));
    };
    arena.execute(
        [&] { tbb::parallel_for(std::size_t{0}, threads, join_in, tbb::simple_partitioner()); });
  }

  std::optional<tbb::global_control> allowance;
  tbb::task_arena arena;
};
#endif

PlaneThreads threads_for_planes(int count) {
  return {count,
          [](int threads, std::size_t tasks, void (*task)(void*, std::size_t), void* context) {
            if (is_forked()) {
              for (std::size_t i = 0; i < tasks; ++i) task(context, i);
              return;
            }
#pragma omp parallel for schedule(static) num_threads(threads)
            for (std::size_t i = 0; i < tasks; ++i) task(context, i);
          }};
}

Scheduler::Scheduler(const Options& options)
    : threads_(resolve_threads(options.threads)), cancel_(options.cancel) {
  if (features::tbb && threads_ > 1 && options.backend == Backend::tbb && !is_forked()) {
    arena_ = std::make_unique<Arena>(static_cast<int>(threads_));
  }
}

Scheduler::Scheduler(Scheduler&&) noexcept = default;
Scheduler::~Scheduler() {
  if (arena_ && is_forked()) std::ignore = arena_.release();
}

void Scheduler::for_each(std::size_t count, const Task& task) const {
  if (!cancel_) return spread(count, task);
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<bool> cancelled = false;
  spread(count, [&](std::size_t index, std::size_t thread) {
    if (!cancelled && std::this_thread::get_id() == caller && cancel_()) cancelled = true;
    if (!cancelled) task(index, thread);
  });
  if (cancelled) throw Cancelled();
}

void Scheduler::spread(std::size_t count, const Task& task) const {
  if (threads_ == 1 || count <= 1) {
    for (std::size_t index = 0; index < count; ++index) task(index, 0);
    return;
  }
  const std::size_t needed = std::min(threads_, count);
  SharedTasks tasks(count, needed, task);
  if (is_forked()) {
    work_on_new_threads(needed, tasks);
  } else if (arena_) {
    arena_->work(needed, tasks);
  } else {
#pragma omp parallel num_threads(threads_)
    tasks.work(static_cast<std::size_t>(omp_get_thread_num()));
  }
  tasks.rethrow();
}

}  // namespace clayplane
