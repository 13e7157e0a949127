#include "study/run/workers.hpp"

#include <algorithm>
#include <utility>

#include "integration/batch/scheduler.hpp"

namespace clayplane {

Workers::Workers(const Plan& plan)
    : plan_(&plan), leader_([this] { guarded([this] { lead(); }); }) {}

Workers::~Workers() {
  {
    const std::lock_guard lock(mutex_);
    plan_->laboratories.stop();
  }
  given_.notify_all();
  leader_.join();
}

void Workers::give(Share share) {
  {
    const std::lock_guard lock(mutex_);
    shares_.push_back(share);
  }
  given_.notify_one();
}

std::vector<ChunkOutput> Workers::collect(std::chrono::microseconds patience) {
  std::unique_lock lock(mutex_);
  made_.wait_for(lock, patience, [&] { return !blocks_.empty() || error_; });
  if (error_) std::rethrow_exception(error_);
  return std::exchange(blocks_, {});
}

void Workers::lead() {
  // Threads that no specimen is left for go to the planes of those that there are.
  Options options = plan_->options;
  options.threads = static_cast<int>(std::min<std::size_t>(options.threads, plan_->size));
  const int plane_threads = plan_->options.threads / options.threads;
  Scheduler(options).for_each(options.threads, [&](std::size_t /*task*/, std::size_t /*thread*/) {
    guarded([&] { work(plane_threads); });
  });
}

void Workers::work(int plane_threads) {
  ChunkRunner maker(*plan_, plane_threads);
  std::unique_lock lock(mutex_);
  while (true) {
    given_.wait(lock, [&] { return !shares_.empty() || plan_->laboratories.stopped(); });
    if (plan_->laboratories.stopped()) return;
    const Share share = shares_.front();
    shares_.pop_front();
    lock.unlock();
    ChunkOutput block = maker.make(share);
    lock.lock();
    blocks_.push_back(std::move(block));
    made_.notify_one();
  }
}

void Workers::guarded(const std::function<void()>& action) {
  try {
    action();
  } catch (...) {
    const std::lock_guard lock(mutex_);
    error_ = std::current_exception();
    made_.notify_one();
  }
}

}  // namespace clayplane
