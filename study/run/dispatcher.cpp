#include "study/run/dispatcher.hpp"

#include <map>
#include <numeric>

#include "study/run/workers.hpp"

namespace clayplane {
namespace {

using namespace std::chrono_literals;

/// How far the others may run ahead of a slow chunk.
constexpr std::size_t waiting_bytes_per_thread = std::size_t{4} << 20;
constexpr auto grace = 300ms;

struct Dispatcher {
  const Plan& plan;
  RemoteRanks& remote;
  std::size_t given;
  std::size_t done = given;
  Workers workers{plan};
  const std::vector<std::size_t>& threads = remote.threads();
  std::size_t all_threads = std::accumulate(threads.begin(), threads.end(), std::size_t{0});
  std::vector<std::size_t> busy = std::vector<std::size_t>(threads.size());  ///< chunks, by rank
  std::map<std::size_t, Chunk> waiting;  ///< finished before their turn
  std::size_t waiting_bytes = 0;

  void hand_out() {
    while (given < plan.size && waiting_bytes < waiting_bytes_per_thread * all_threads) {
      std::size_t idlest = 0;
      for (std::size_t rank = 1; rank < threads.size(); ++rank) {
        if (busy[rank] * threads[idlest] < busy[idlest] * threads[rank]) idlest = rank;
      }
      if (busy[idlest] >= 2 * threads[idlest]) return;
      // A chunk in reserve hides the delay of messages, but near the end another rank may need it.
      const SpecimenRange range = plan.chunk_at(given, all_threads);
      const bool near_end = plan.size - given < range.count * all_threads;
      if (near_end && threads.size() > 1 && busy[idlest] >= threads[idlest]) return;
      idlest == 0 ? workers.give(range) : remote.give(idlest, range);
      ++busy[idlest];
      given += range.count;
    }
  }

  void take_in(const std::function<void(Chunk)>& sink) {
    std::vector<std::pair<std::size_t, Chunk>> finished = remote.collect();
    const auto patience = !finished.empty() ? 0us : threads.size() > 1 ? 500us : 50'000us;
    for (Chunk& chunk : workers.collect(patience)) finished.emplace_back(0, std::move(chunk));
    for (auto& [rank, chunk] : finished) {
      --busy[rank];
      waiting_bytes += size_in_bytes(chunk);
      const std::size_t first = chunk.range.first;
      waiting.emplace(first, std::move(chunk));
    }
    while (const auto next = waiting.extract(done)) {
      done += next.mapped().range.count;
      waiting_bytes -= size_in_bytes(next.mapped());
      sink(std::move(next.mapped()));
    }
  }
};

}  // namespace

void dispatch_chunks(const Plan& plan, RemoteRanks& remote, std::size_t first,
                     const std::function<void(Chunk)>& sink, const Poll& poll) {
  Dispatcher dispatcher{plan, remote, first};
  while (dispatcher.done < plan.size) {
    try {
      poll();
    } catch (const Cancelled&) {
      const auto end = std::chrono::steady_clock::now() + grace;
      while (dispatcher.done < dispatcher.given && std::chrono::steady_clock::now() < end) {
        dispatcher.take_in(sink);
      }
      throw;
    }
    dispatcher.hand_out();
    dispatcher.take_in(sink);
  }
}

}  // namespace clayplane
