// Marks what the shared library offers. exports.map must list the name too.
#pragma once

#ifdef _WIN32
#define CLAYPLANE_EXPORT extern "C"
#else
#define CLAYPLANE_EXPORT extern "C" __attribute__((visibility("default")))
#endif

/// Another name for a routine of the same file: each Fortran compiler spells a name its own way.
// NOLINTBEGIN(bugprone-macro-parentheses): `name` is declared
#define CLAYPLANE_EXPORT_AS(name, routine) \
  CLAYPLANE_EXPORT decltype(routine) name __attribute__((alias(#routine)))
// NOLINTEND(bugprone-macro-parentheses)
