#!/usr/bin/env bash
# Builds and runs the tests. Arguments go to ctest, as in: scripts/test.sh -R Multiplane
set -euo pipefail
cd "$(dirname "$0")/.."

cores=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
scripts/packages.sh build test
cmake --preset release --log-level=WARNING -DCLAYPLANE_TESTS=ON >/dev/null
cmake --build --preset release --parallel "$cores"
ctest --preset release --parallel "$cores" --no-tests=error "$@"
