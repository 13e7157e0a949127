// The multi-plane model of Zhang, Yin, Hicher and Huang (2013).
#pragma once

#include "core/model.hpp"

namespace clayplane::multiplane {

const ModelDescription& description();

}  // namespace clayplane::multiplane
