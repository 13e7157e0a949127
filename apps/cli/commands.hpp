// The subcommands. Each returns its exit status or throws; cli.cpp alone parses their arguments.
#pragma once

#include <string>
#include <vector>

#include "apps/cli/cli.hpp"

namespace clayplane::cli {

enum ExitStatus : int {
  exit_done = 0,
  exit_specimen_failed = 1,
  exit_bad_input = 2,
  exit_system_failed = 3,
  exit_interrupted = 130,
};

/// How to compute, as typed.
struct MachineArguments {
  int threads = 0;
  std::string isa = "auto";
  std::string backend = "tbb";
};

/// What the commands that take a case share.
struct CaseArguments {
  std::string file;
  std::string output;  ///< empty for the default
  std::vector<std::string> overrides;
  MachineArguments machine;
  bool quiet = false;
};

struct RunArguments : CaseArguments {
  bool resume = false;
  bool check_planes = false;
};

struct ModelsArguments {
  std::string name;  ///< empty for the list of all
  bool markdown = false;
  bool umat = false;  ///< the rest is for the input of a host
  bool udsm = false;
  bool mgis = false;
  bool incremental_driver = false;
  std::string preset;
  std::string material_file;
  std::vector<std::string> settings;
  std::string case_file;  ///< this and `output` are for Incremental Driver
  std::string output = ".";
};

struct InspectArguments {
  std::string file;
  std::string output;  ///< of the plot; empty for the default
  std::vector<std::string> settings;
};

int run_command(const RunArguments& arguments, JoinRanks join_ranks);
int fit_command(const CaseArguments& arguments);
int inspect_command(const InspectArguments& arguments);
int models_command(const ModelsArguments& arguments);
/// `models` with the flag of a host.
int host_input_command(const ModelsArguments& arguments);
int info_command(const MachineArguments& arguments, bool has_mpi);

}  // namespace clayplane::cli
