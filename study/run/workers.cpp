#include "study/run/workers.hpp"

#include <algorithm>
#include <utility>

#include "integration/batch/scheduler.hpp"

namespace clayplane {

Workers::Workers(const Plan& plan) : plan_(&plan) {
  // Threads that no specimen is left for go to the planes of those that there are.
  Options options = plan.options;
  options.threads = static_cast<int>(std::min<std::size_t>(options.threads, plan.size));
  threads_ = std::async(std::launch::async, [this, options] {
    Scheduler(options).for_each(options.threads, [&](std::size_t /*task*/, std::size_t /*thread*/) {
      work(plan_->options.threads / options.threads);
    });
  });
}

Workers::~Workers() { stop(); }

void Workers::give(SpecimenRange range) {
  const std::lock_guard lock(mutex_);
  ranges_.push_back(range);
  given_.notify_one();
}

std::vector<Chunk> Workers::collect(std::chrono::microseconds patience) {
  // The threads end early only with an error.
  if (threads_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) threads_.get();
  std::unique_lock lock(mutex_);
  made_.wait_for(lock, patience, [&] { return !chunks_.empty(); });
  return std::exchange(chunks_, {});
}

void Workers::work(int plane_threads) try {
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
    if (!plan_->stop) chunks_.push_back(std::move(chunk));
    made_.notify_one();
  }
} catch (...) {
  stop();
  throw;
}

void Workers::stop() {
  const std::lock_guard lock(mutex_);
  plan_->stop = true;
  given_.notify_all();
}

}  // namespace clayplane
