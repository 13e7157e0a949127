// The input of A. Niemunis's Incremental Driver, which runs element tests on a UMAT.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "lab/laboratory.hpp"

namespace clayplane::hosts {

/// In the first line of each file.
inline constexpr std::string_view driver_file_mark = "# written by clayplane";

struct DriverFile {
  std::string_view name;
  std::string text;
};

/// parameters.inp, initialconditions.inp and test.inp. The driver cannot search for a target as
/// the laboratory does, so the specimen is run here first, and each step of the driver gets the
/// six constraints of its stage with the changes that they had. Throws InputError.
std::array<DriverFile, 3> incremental_driver_files(const Specimen& specimen,
                                                   const LabOptions& options);

}  // namespace clayplane::hosts
