// The cost of one call of our own UMAT, for each model, path and tangent.
#pragma once

#include <string>

namespace clayplane {

struct CallLibraries {
  std::string own;
  std::string baseline;  ///< another build of ours; may be empty, as may `mfront`
  std::string mfront;    ///< libOgsMFrontBehaviour.so of OpenGeoSys
};

/// Prints a table of the best of so many passes.
void time_single_calls(const CallLibraries& libraries, int repetitions);

}  // namespace clayplane
