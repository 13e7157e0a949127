#include "study/run/remote_ranks.hpp"

#include <fmt/core.h>

#include <thread>

#include "io/results/packing.hpp"
#include "study/run/workers.hpp"

namespace clayplane {
namespace {

constexpr std::chrono::microseconds nap{500};

enum class Kind : std::uint8_t {
  share,    // from rank 0
  dismiss,  // from rank 0
  ready,
  block,
  refusal,
  failure,
  cancelled,
  farewell,
};

template <class... Values>
void send(Ranks& ranks, std::size_t to, Kind kind, const Values&... values) {
  std::string bytes;
  Packer{bytes}(kind, values...);
  ranks.send(to, bytes);
}

template <class Archive, class SomeBlock>
void describe_block(Archive& archive, SomeBlock& block) {
  archive(block.share, block.notes);
  for (std::size_t t = 0; t < table::count; ++t) archive(block.csv[t], block.packed[t]);
}

Kind kind_of(const Ranks::Message& message) { return Unpacker(message.bytes).next<Kind>(); }

/// The rest of a message. Throws if it tells of trouble.
Unpacker opened(const Ranks::Message& message) {
  Unpacker unpack(message.bytes);
  const auto kind = unpack.next<Kind>();
  if (kind == Kind::cancelled) throw Cancelled(unpack.next<std::string>());
  if (kind != Kind::refusal && kind != Kind::failure) return unpack;
  const std::string cause = fmt::format("rank {}: {}", message.from, unpack.next<std::string>());
  if (kind == Kind::refusal) throw InputError("", cause);
  throw std::runtime_error(cause);
}

void wait_for(Ranks& ranks, Kind kind, std::size_t count) {
  while (count > 0) {
    const std::optional<Ranks::Message> message = ranks.receive();
    if (!message) std::this_thread::sleep_for(nap);
    if (message && kind_of(*message) == kind) --count;
  }
}

/// Returns when dismissed.
void make_blocks(Ranks& ranks, const Plan& plan, const Poll& poll) {
  Workers workers(plan);
  send(ranks, 0, Kind::ready, plan.fingerprint, static_cast<std::size_t>(plan.options.threads));
  while (true) {
    poll();
    while (const std::optional<Ranks::Message> message = ranks.receive()) {
      if (kind_of(*message) == Kind::dismiss) return;
      workers.give(opened(*message).next<Share>());
    }
    for (const ChunkOutput& block : workers.collect(nap)) {
      std::string bytes;
      Packer pack(bytes);
      pack(Kind::block);
      describe_block(pack, block);
      ranks.send(0, bytes);
    }
  }
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): ranks that cannot be dismissed must end the job
RemoteRanks::~RemoteRanks() {
  if (ranks_ == nullptr) return;
  for (std::size_t rank = 1; rank < ranks_->size(); ++rank) send(*ranks_, rank, Kind::dismiss);
  wait_for(*ranks_, Kind::farewell, ranks_->size() - 1);
}

std::vector<std::size_t> RemoteRanks::gather(const Plan& plan, const Poll& poll) {
  std::vector<std::size_t> threads(ranks_ != nullptr ? ranks_->size() : 1);
  threads[0] = static_cast<std::size_t>(plan.options.threads);
  for (std::size_t ready = 1; ready < threads.size();) {
    poll();
    const std::optional<Ranks::Message> message = ranks_->receive();
    if (!message) {
      std::this_thread::sleep_for(nap);
      continue;
    }
    Unpacker unpack = opened(*message);
    if (unpack.next<std::string>() != plan.fingerprint) {
      throw InputError("",
                       fmt::format("rank {} has another case, input file, version or "
                                   "instruction set than rank 0; on unlike machines, give --isa",
                                   message->from));
    }
    unpack(threads[message->from]);
    ++ready;
  }
  return threads;
}

void RemoteRanks::give(std::size_t rank, Share share) { send(*ranks_, rank, Kind::share, share); }

std::vector<RemoteRanks::Delivery> RemoteRanks::collect() {
  std::vector<Delivery> deliveries;
  while (ranks_ != nullptr) {
    const std::optional<Ranks::Message> message = ranks_->receive();
    if (!message) break;
    Unpacker unpack = opened(*message);
    describe_block(unpack, deliveries.emplace_back(Delivery{message->from}).block);
  }
  return deliveries;
}

void serve(Ranks& ranks, const std::function<std::unique_ptr<Plan>()>& make_plan,
           const Poll& poll) {
  const auto give_up = [&](Kind kind, std::string_view cause) {
    send(ranks, 0, kind, cause);
    wait_for(ranks, Kind::dismiss, 1);
  };
  try {
    make_blocks(ranks, *make_plan(), poll);
  } catch (const Cancelled& error) {
    give_up(Kind::cancelled, error.what());
  } catch (const InputError& error) {
    give_up(Kind::refusal, error.what());
  } catch (const std::exception& error) {
    give_up(Kind::failure, error.what());
  }
  send(ranks, 0, Kind::farewell);
}

}  // namespace clayplane
