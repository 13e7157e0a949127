# shellcheck shell=bash
# Sourced by each step of CI, so that it behaves alone as it does in .ci/run.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

if [ -z "${CLAYPLANE_DATA:-}" ] && [ -d ../shared/data ]; then
  CLAYPLANE_DATA=$(cd ../shared/data && pwd)
  export CLAYPLANE_DATA
fi

# With one compiler, the same flags and relative paths, the packages reuse the tested objects.
export CXX=${CXX:-c++} CMAKE_ARGS=-DCLAYPLANE_WERROR=ON CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
export PYTHONDONTWRITEBYTECODE=1 PIP_DISABLE_PIP_VERSION_CHECK=1

# configure PRESET [OPTION...]
configure() { cmake --log-level=WARNING "$CMAKE_ARGS" --preset "$@" >/dev/null; }

# The options with which every source of the project is part of the build.
# shellcheck disable=SC2034
everything=(-DCLAYPLANE_TESTS=ON -DCLAYPLANE_BENCHMARKS=ON -DCLAYPLANE_MPI=ON)
