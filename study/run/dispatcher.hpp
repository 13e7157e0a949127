#pragma once

#include <cstddef>
#include <functional>

#include "study/run/remote_ranks.hpp"

namespace clayplane {

/// Runs the specimens from `first` on, a chunk at a time on whichever rank has room, and gives the
/// chunks to `sink` in their order. If `poll` throws Cancelled, those under way get a moment more.
void dispatch_chunks(const Plan& plan, RemoteRanks& remote, std::size_t first,
                     const std::function<void(Chunk)>& sink, const Poll& poll);

}  // namespace clayplane
