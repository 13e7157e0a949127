#include "integration/batch/scheduler.hpp"

#include <omp.h>
#ifndef CLAYPLANE_WITHOUT_TBB
#include <tbb/blocked_range.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#endif

#include <algorithm>
#include <atomic>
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

/// Keeps the exception of the lowest task, so that the error does not depend on the threads.
class FirstFailure {
 public:
  void run(const Scheduler::Task& task, std::size_t index, std::size_t thread) {
    if (index > index_.load(std::memory_order_relaxed)) return;
    try {
      task(index, thread);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (index < index_) {
        index_ = index;
        exception_ = std::current_exception();
      }
    }
  }

  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  std::atomic<std::size_t> index_ = SIZE_MAX;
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

void spread_on_new_threads(std::size_t threads, std::size_t count, const Scheduler::Task& task,
                           FirstFailure& failure) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&](std::size_t thread) {
    for (std::size_t index = next++; index < count; index = next++) {
      failure.run(task, index, thread);
    }
  };
  std::vector<std::jthread> others;
  for (std::size_t thread = 1; thread < std::min(threads, count); ++thread) {
    others.emplace_back(work, thread);
  }
  work(0);
}

}  // namespace

#ifdef CLAYPLANE_WITHOUT_TBB
/// Never made: OpenMP serves both backends, with the same bits.
struct Scheduler::Arena {
  explicit Arena(int /*threads*/) {}
  void spread(std::size_t /*count*/, const Task& /*task*/, FirstFailure& /*failure*/) {}
};
#else
struct Scheduler::Arena {
  explicit Arena(int threads) : arena(threads) {
    // Without this TBB warns, and keeps to one thread a core.
    if (threads > tbb::info::default_concurrency()) {
      allowance.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
  }

  void spread(std::size_t count, const Task& task, FirstFailure& failure) {
    arena.execute([&] {
      const auto run_range = [&](const tbb::blocked_range<std::size_t>& range) {
        const auto thread = static_cast<std::size_t>(tbb::this_task_arena::current_thread_index());
        for (std::size_t i = range.begin(); i < range.end(); ++i) failure.run(task, i, thread);
      };
      // Every task can be stolen alone, since any one may cost a hundred times the rest.
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count), run_range,
                        tbb::simple_partitioner());
    });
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
  if (threads_ == 1 || count == 1) {
    for (std::size_t index = 0; index < count; ++index) task(index, 0);
    return;
  }
  FirstFailure failure;
  if (is_forked()) {
    spread_on_new_threads(threads_, count, task, failure);
  } else if (arena_) {
    arena_->spread(count, task, failure);
  } else {
#pragma omp parallel for schedule(dynamic) num_threads(threads_)
    for (std::size_t index = 0; index < count; ++index) {
      failure.run(task, index, static_cast<std::size_t>(omp_get_thread_num()));
    }
  }
  failure.rethrow();
}

}  // namespace clayplane
