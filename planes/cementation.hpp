#pragma once

#include "core/parameters.hpp"
#include "planes/contact_law.hpp"

namespace clayplane::multiplane {

/// The contact law at the parameters' cement content. Throws InputError.
ContactLaw contact_law(const Parameters& parameters);

}  // namespace clayplane::multiplane
