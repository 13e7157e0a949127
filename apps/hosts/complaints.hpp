// Messages to a host's user. A mesh repeats the same fault at every point and in every iteration,
// so each thread says each thing once.
#pragma once

#include <cstdint>
#include <exception>
#include <span>
#include <string_view>

#include "apps/hosts/quiet_arithmetic.hpp"
#include "clayplane/error.hpp"
#include "clayplane/status.hpp"

namespace clayplane::hosts {

/// Who calls, and where a message goes besides standard error.
struct Caller {
  const char* interface_name;
  int element = 0;  ///< the host's numbers; 0 where it gives none
  int point = 0;
  std::span<char> message;  ///< gets the cause of every failure
  /// The character codes of a folder's path, for a host without a console. Messages are added to
  /// clayplane.log there.
  std::span<const int> log_folder;
};

/// Input that cannot be used. Only the first few messages about one field are printed.
void complain(const Caller& caller, std::string_view field, const char* message) noexcept;

/// An increment that could not be taken.
void complain(const Caller& caller, Status status) noexcept;

/// A doubt about a result that is given all the same. Does nothing if there is none.
void warn(const Caller& caller, std::string_view doubt) noexcept;

/// Says why, and ends the host's process with a status of failure.
[[noreturn]] void stop_host(const Caller& caller, std::string_view why) noexcept;

enum class Outcome : std::uint8_t {
  done,
  too_large,  ///< a smaller increment may succeed
  bad_input,  ///< none will
};

/// Runs `work`, which returns a Status, so that neither an exception nor a trap reaches the host.
template <class Work>
Outcome guarded_call(const Caller& caller, Work work) noexcept {
  const QuietArithmetic quiet;
  try {
    const Status status = work();
    if (status == Status::ok) return Outcome::done;
    complain(caller, status);
    return Outcome::too_large;
  } catch (const InputError& error) {
    complain(caller, error.field(), error.what());
  } catch (const std::exception& error) {
    complain(caller, "", error.what());
  }
  return Outcome::bad_input;
}

}  // namespace clayplane::hosts
