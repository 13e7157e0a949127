#include "study/run/remote_ranks.hpp"

#include <fmt/core.h>

#include <thread>

#include "io/binary/serialiser.hpp"
#include "study/run/workers.hpp"

namespace clayplane {
namespace {

constexpr std::chrono::microseconds poll_interval{500};

enum class Kind : std::uint8_t {
  range,  // from rank 0
  stop,   // from rank 0
  ready,
  chunk,
  refusal,
  failure,
  cancelled,
  stopped,
};

Kind kind_of(const Ranks::Message& message) { return Deserialiser(message.bytes).next<Kind>(); }

/// The rest of a message. Throws if it tells of trouble.
Deserialiser opened(const Ranks::Message& message) {
  Deserialiser in(message.bytes);
  const auto kind = in.next<Kind>();
  if (kind == Kind::cancelled) throw Cancelled(in.next<std::string>());
  if (kind != Kind::refusal && kind != Kind::failure) return in;
  const std::string cause = fmt::format("rank {}: {}", message.from, in.next<std::string>());
  if (kind == Kind::refusal) throw InputError("", cause);
  throw std::runtime_error(cause);
}

Ranks::Message wait_for_message(Ranks& ranks, const Poll& poll) {
  for (;; std::this_thread::sleep_for(poll_interval)) {
    poll();
    if (std::optional<Ranks::Message> message = ranks.receive()) return std::move(*message);
  }
}

/// Drops the messages before it.
void wait_for(Ranks& ranks, Kind kind) {
  while (kind_of(wait_for_message(ranks, [] {})) != kind) continue;
}

/// Returns when stopped.
void run_chunks(Ranks& ranks, const Plan& plan, const Poll& poll) {
  Workers workers(plan);
  ranks.send(
      0, serialise(Kind::ready, plan.fingerprint, static_cast<std::size_t>(plan.options.threads)));
  while (true) {
    poll();
    while (const std::optional<Ranks::Message> message = ranks.receive()) {
      if (kind_of(*message) == Kind::stop) return;
      workers.give(opened(*message).next<SpecimenRange>());
    }
    for (const Chunk& chunk : workers.collect(poll_interval)) {
      ranks.send(0, serialise(Kind::chunk, to_bytes(chunk)));
    }
  }
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): ranks that cannot be stopped must end the job
RemoteRanks::~RemoteRanks() {
  if (ranks_ == nullptr) return;
  for (std::size_t rank = 1; rank < ranks_->size(); ++rank)
    ranks_->send(rank, serialise(Kind::stop));
  for (std::size_t rank = 1; rank < ranks_->size(); ++rank) wait_for(*ranks_, Kind::stopped);
}

void RemoteRanks::gather(const Plan& plan, const Poll& poll) {
  threads_.resize(ranks_ != nullptr ? ranks_->size() : 1);
  threads_[0] = static_cast<std::size_t>(plan.options.threads);
  for (std::size_t ready = 1; ready < threads_.size(); ++ready) {
    const Ranks::Message message = wait_for_message(*ranks_, poll);
    Deserialiser in = opened(message);
    if (in.next<std::string>() != plan.fingerprint) {
      throw InputError("",
                       fmt::format("rank {} has another case, input file, version or "
                                   "instruction set than rank 0; on unlike machines, give --isa",
                                   message.from));
    }
    in(threads_[message.from]);
  }
}

void RemoteRanks::give(std::size_t rank, SpecimenRange range) {
  ranks_->send(rank, serialise(Kind::range, range));
}

std::vector<std::pair<std::size_t, Chunk>> RemoteRanks::collect() {
  std::vector<std::pair<std::size_t, Chunk>> chunks;
  while (const auto message = ranks_ != nullptr ? ranks_->receive() : std::nullopt) {
    chunks.emplace_back(message->from, chunk_from_bytes(opened(*message).next<std::string>()));
  }
  return chunks;
}

void serve(Ranks& ranks, const std::function<std::unique_ptr<Plan>()>& make_plan,
           const Poll& poll) {
  const auto give_up = [&](Kind kind, std::string_view cause) {
    ranks.send(0, serialise(kind, cause));
    wait_for(ranks, Kind::stop);
  };
  try {
    run_chunks(ranks, *make_plan(), poll);
  } catch (const Cancelled& error) {
    give_up(Kind::cancelled, error.what());
  } catch (const InputError& error) {
    give_up(Kind::refusal, error.what());
  } catch (const std::exception& error) {
    give_up(Kind::failure, error.what());
  }
  ranks.send(0, serialise(Kind::stopped));
}

}  // namespace clayplane
