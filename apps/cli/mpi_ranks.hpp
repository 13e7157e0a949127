#pragma once

#include <memory>

#include "apps/cli/cli.hpp"

namespace clayplane::cli {

/// Starts MPI, which ends with the result. Only in a build with MPI.
std::unique_ptr<Ranks> join_mpi_ranks();

}  // namespace clayplane::cli
