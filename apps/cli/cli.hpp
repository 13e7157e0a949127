// The `clayplane` command, for the program and for the Python package.
#pragma once

namespace clayplane {

class Ranks;

namespace cli {

/// Returns the exit status; throws nothing. Signal handlers are put back before it returns.
/// `ranks` is null unless the process is one of several that share the run.
int main(int argc, const char* const* argv, Ranks* ranks = nullptr) noexcept;

}  // namespace cli
}  // namespace clayplane
