// Which instruction sets this build and this CPU have, and the names of the run-time choices.
#pragma once

#include <string_view>
#include <vector>

#include "clayplane/types.hpp"

namespace clayplane {

/// Narrowest first; the first is Isa::scalar.
std::vector<Isa> available_isas();

/// Turns `automatic` into the widest. Throws InputError for one that is not available.
Isa resolve_isa(Isa requested);

inline constexpr int most_threads = 1024;

/// Turns 0 into the number of cores that this process may use. Throws InputError.
int resolve_threads(int requested);

std::string_view name(Isa isa);
std::string_view name(Backend backend);
std::string_view name(Tangent tangent);

/// These throw InputError.
Isa parse_isa(std::string_view word);
Backend parse_backend(std::string_view word);
Tangent parse_tangent(std::string_view word);

}  // namespace clayplane
