#pragma once

#include <string_view>

namespace clayplane {

/// The library's version, such as "1.0.0".
std::string_view version() noexcept;

}  // namespace clayplane
