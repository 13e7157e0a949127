// One run shared among processes. Rank 0 hands out blocks as the others finish theirs, and alone
// writes. Only the program knows that the messages go through MPI.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/run/block.hpp"

namespace clayplane {

/// Carries messages, in their order between any two ranks. It is used from one thread.
class Ranks {
 public:
  struct Message {
    std::size_t from = 0;
    std::string bytes;
  };

  virtual ~Ranks() = default;

  [[nodiscard]] virtual std::size_t rank() const = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;
  /// The number of ranks on this machine, this one included.
  [[nodiscard]] virtual std::size_t neighbours() const = 0;

  virtual void send(std::size_t to, std::string_view bytes) = 0;
  /// Does not wait.
  virtual std::optional<Message> receive() = 0;
};

/// The other ranks, as rank 0 sees them. Whatever ends the run, its destructor lets them go.
class Team {
 public:
  struct Delivery {
    std::size_t from = 0;
    Block block;
  };

  /// Null stands for a process that is alone.
  explicit Team(Ranks* ranks) : ranks_(ranks) {}
  Team(const Team&) = delete;
  ~Team();

  /// Waits until all have read the case, and gives the number of threads of each rank, this one
  /// first. Throws InputError if one of them has read something else.
  std::vector<std::size_t> gather(const Plan& plan, const Poll& poll);

  void give(std::size_t rank, Share share);
  /// Does not wait. Throws std::runtime_error if a rank has failed, Cancelled if it was stopped.
  std::vector<Delivery> collect();

 private:
  Ranks* ranks_;
};

/// The life of a rank other than 0: makes blocks until it is let go.
void serve(Ranks& ranks, const std::function<std::unique_ptr<Plan>()>& make_plan, const Poll& poll);

}  // namespace clayplane
