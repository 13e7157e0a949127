#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace clayplane {

/// Input that cannot be used. what() is a whole sentence for the user.
class InputError : public std::invalid_argument {
 public:
  InputError(std::string field, const std::string& message)
      : std::invalid_argument(message), field_(std::move(field)) {}

  /// The key at fault, such as "lambda" or "pc"; empty if there is no single one.
  [[nodiscard]] const std::string& field() const noexcept { return field_; }

 private:
  std::string field_;
};

/// A call ended early because its `cancel` function said so.
class Cancelled : public std::runtime_error {
 public:
  explicit Cancelled(const std::string& message = "cancelled") : std::runtime_error(message) {}
};

}  // namespace clayplane
