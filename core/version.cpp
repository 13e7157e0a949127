#include "clayplane/version.hpp"

namespace clayplane {

std::string_view version() noexcept { return CLAYPLANE_VERSION; }

}  // namespace clayplane
