#include "study/run/workers.hpp"

#include <algorithm>
#include <utility>

#include "integration/batch/scheduler.hpp"

namespace clayplane {

Workers::Workers(const Plan& plan)
    : plan_(&plan), thread_([this] { keep_error([this] { start_threads(); }); }) {}

Workers::~Workers() {
  {
    const std::lock_guard lock(mutex_);
    plan_->stop = true;
  }
  given_.notify_all();
  thread_.join();
}

void Workers::give(SpecimenRange range) {
  {
    const std::lock_guard lock(mutex_);
    ranges_.push_back(range);
  }
  given_.notify_one();
}

std::vector<Chunk> Workers::collect(std::chrono::microseconds patience) {
  std::unique_lock lock(mutex_);
  made_.wait_for(lock, patience, [&] { return !chunks_.empty() || error_; });
  if (error_) std::rethrow_exception(error_);
  return std::exchange(chunks_, {});
}

void Workers::start_threads() {
  // Threads that no specimen is left for go to the planes of those that there are.
  Options options = plan_->options;
  options.threads = static_cast<int>(std::min<std::size_t>(options.threads, plan_->size));
  const int plane_threads = plan_->options.threads / options.threads;
  Scheduler(options).for_each(options.threads, [&](std::size_t /*task*/, std::size_t /*thread*/) {
    keep_error([&] { work(plane_threads); });
  });
}

void Workers::work(int plane_threads) {
  ChunkRunner runner(*plan_, plane_threads);
  std::unique_lock lock(mutex_);
  while (true) {
    given_.wait(lock, [&] { return !ranges_.empty() || plan_->stop; });
    if (plan_->stop) return;
    const SpecimenRange range = ranges_.front();
    ranges_.pop_front();
    lock.unlock();
    Chunk chunk = runner.run(range);
    lock.lock();
    chunks_.push_back(std::move(chunk));
    made_.notify_one();
  }
}

void Workers::keep_error(const std::function<void()>& action) {
  try {
    action();
  } catch (...) {
    const std::lock_guard lock(mutex_);
    error_ = std::current_exception();
    made_.notify_one();
  }
}

}  // namespace clayplane
