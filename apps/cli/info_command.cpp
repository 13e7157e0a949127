#include <fmt/core.h>

#include "apps/cli/commands.hpp"
#include "apps/cli/console.hpp"
#include "clayplane/version.hpp"
#include "core/features.hpp"
#include "core/lists.hpp"
#include "integration/kernels/dispatch.hpp"

namespace clayplane::cli {

int info_command(const MachineArguments& arguments, bool has_mpi) {
  const Options options = options_of(arguments);
  const Isa in_use = resolve_isa(options.isa);
  fmt::print("version: {}\n", version());
  fmt::print("instruction set: {}\n", name(in_use));
  const auto available = mapped(available_isas(), [](Isa isa) { return name(isa); });
  fmt::print("available: {}\n", joined(available, " "));
  fmt::print("threads: {}\n", options.threads);
  fmt::print("backend: {}\n",
             features::tbb ? name(options.backend) : "openmp (this build has no TBB)");
  fmt::print("MPI: {}\n", has_mpi ? "yes" : "no");
  fmt::print("HDF5: {}\n", features::hdf5 ? "yes" : "no");
  fmt::print("xlsx: {}\n", features::workbooks ? "yes" : "no");
  return exit_done;
}

}  // namespace clayplane::cli
