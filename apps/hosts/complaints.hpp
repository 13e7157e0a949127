// Messages to a host's user. A mesh repeats the same fault at every point and in every iteration,
// so each thread says each thing once.
#pragma once

#include <string_view>

#include "clayplane/status.hpp"

namespace clayplane::umat {

/// The host's numbers for an integration point; 0 where it gives none.
struct Place {
  int element = 0;
  int point = 0;
};

/// Input that cannot be used. Only the first few messages about one field are printed.
void complain(Place place, std::string_view field, const char* message) noexcept;

/// An increment that could not be taken. Allocates nothing.
void complain(Place place, Status status) noexcept;

}  // namespace clayplane::umat
