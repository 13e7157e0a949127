#pragma once

#include <cstddef>
#include <optional>
#include <string>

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

  /// Rank 0 does not wait. Another may wait until its message has been received.
  virtual void send(std::size_t to, std::string bytes) = 0;
  /// Does not wait.
  virtual std::optional<Message> receive() = 0;
};

}  // namespace clayplane
