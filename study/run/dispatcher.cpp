#include "study/run/dispatcher.hpp"

#include <numeric>

namespace clayplane {
namespace {

using namespace std::chrono_literals;

/// How far the others may run ahead of a slow block.
constexpr std::size_t waiting_bytes_per_thread = std::size_t{4} << 20;
constexpr auto grace = 300ms;

}  // namespace

Dispatcher::Dispatcher(const Plan& plan, RemoteRanks& remote, std::vector<std::size_t> threads,
                       std::size_t first)
    : plan_(&plan),
      remote_(&remote),
      workers_(plan),
      threads_(std::move(threads)),
      busy_(threads_.size()),
      all_threads_(std::accumulate(threads_.begin(), threads_.end(), std::size_t{0})),
      given_(first),
      done_(first) {}

void Dispatcher::run(const Sink& sink, const Poll& poll) {
  while (done_ < plan_->size) {
    try {
      poll();
    } catch (const Cancelled&) {
      const auto end = std::chrono::steady_clock::now() + grace;
      while (done_ < given_ && std::chrono::steady_clock::now() < end) take_in(sink);
      throw;
    }
    hand_out();
    take_in(sink);
  }
}

void Dispatcher::hand_out() {
  while (given_ < plan_->size && waiting_bytes_ < waiting_bytes_per_thread * all_threads_) {
    std::size_t idlest = 0;
    for (std::size_t rank = 1; rank < threads_.size(); ++rank) {
      if (busy_[rank] * threads_[idlest] < busy_[idlest] * threads_[rank]) idlest = rank;
    }
    if (busy_[idlest] >= 2 * threads_[idlest]) return;
    // A block in reserve hides the delay of messages, but near the end another rank may need it.
    const Share share = plan_->share(given_, all_threads_);
    const bool near_end = plan_->size - given_ < share.count * all_threads_;
    if (near_end && threads_.size() > 1 && busy_[idlest] >= threads_[idlest]) return;
    if (idlest == 0) {
      workers_.give(share);
    } else {
      remote_->give(idlest, share);
    }
    ++busy_[idlest];
    given_ += share.count;
  }
}

void Dispatcher::take_in(const Sink& sink) {
  std::vector<RemoteRanks::Delivery> deliveries = remote_->collect();
  const auto patience = !deliveries.empty() ? 0us : threads_.size() > 1 ? 500us : 50'000us;
  for (ChunkOutput& block : workers_.collect(patience)) deliveries.push_back({0, std::move(block)});
  for (auto& [rank, block] : deliveries) {
    --busy_[rank];
    waiting_bytes_ += block.bytes();
    const std::size_t first = block.share.first;
    waiting_.emplace(first, std::move(block));
  }
  while (const auto next = waiting_.extract(done_)) {
    sink(next.mapped());
    done_ += next.mapped().share.count;
    waiting_bytes_ -= next.mapped().bytes();
  }
}

}  // namespace clayplane
