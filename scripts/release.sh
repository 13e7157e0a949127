#!/usr/bin/env bash
# Usage: scripts/release.sh [source] [wheels] [deb] [windows]     (default: all)
# Builds the files of a release on Debian 12, and leaves them in dist/, or in $DIST.
# PYTHONS lists the interpreters to build wheels for (default: python3). One of 3.12 or later gives
# the wheel for all of those; 3.10 and 3.11 need their own.
set -euo pipefail
dist=$(realpath -m "${DIST:-$(dirname "$0")/../dist}")
cd "$(dirname "$0")/.."

version=$(sed -n 's/^project(clayplane VERSION \([0-9.]*\).*/\1/p' CMakeLists.txt)
read -ra cmake_args <<<"${CMAKE_ARGS:-}"
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# notices GROUP prints the licences of the libraries that a file carries within it.
notices() {
  echo "This build of clayplane holds code of the following Debian packages."
  for package in $(awk -v group="$1" '$1 == "all" || $1 == group { $1 = ""; print }' \
    scripts/bundled.txt); do
    printf '\n======== %s ========\n\n' "$(dpkg-query -W -f='${Package} ${Version}' "$package")"
    cat "/usr/share/doc/$package/copyright"
  done
}

build_source() {
  scripts/tools.sh release
  build/tools/bin/python -m build --sdist --outdir "$dist" . >/dev/null
}

build_wheels() {
  scripts/packages.sh build
  scripts/tools.sh release
  notices wheel >"$work/THIRD_PARTY.txt"
  for python in ${PYTHONS:-python3}; do
    rm -rf build/wheel "$work"/*.whl
    build/tools/bin/pip --python "$(command -v "$python")" wheel -q --no-deps --wheel-dir "$work" . \
      --config-settings build-dir=build/wheel --config-settings cmake.define.CLAYPLANE_RELEASE_WHEEL=ON \
      --config-settings "cmake.define.CLAYPLANE_NOTICES=$work/THIRD_PARTY.txt"
    PATH=$PWD/build/tools/bin:$PATH python scripts/repair_wheel.py "$work"/*.whl "$dist"
  done
}

build_deb() {
  scripts/packages.sh build python
  cmake --preset release -B build/deb --log-level=WARNING -DCLAYPLANE_MPI=OFF "${cmake_args[@]}" \
    >/dev/null
  cmake --build build/deb
  cpack --config build/deb/CPackConfig.cmake -B "$work" >/dev/null
  mv "$work"/*.deb "$dist"
}

build_windows() {
  scripts/packages.sh build windows
  cmake --preset windows --log-level=WARNING "${cmake_args[@]}" >/dev/null
  cmake --build build/windows --target clayplane_cli clayplane_umat
  local name=clayplane-$version-windows-x86_64
  mkdir -p "$work/$name/include/clayplane"
  for file in clayplane.exe clayplane_umat.dll; do
    x86_64-w64-mingw32-strip "build/windows/$file" -o "$work/$name/$file"
  done
  cp include/clayplane/*.h "$work/$name/include/clayplane"
  git ls-files -z LICENSE README.md docs examples | xargs -0 cp --parents -t "$work/$name"
  notices windows >"$work/$name/THIRD_PARTY.txt"
  cmake -E chdir "$work" cmake -E tar cf "$dist/$name.zip" --format=zip "$name"
}

(($# > 0)) || set -- source wheels deb windows
for part; do
  declare -F "build_$part" >/dev/null ||
    { echo "release.sh: '$part' is none of source, wheels, deb and windows" >&2; exit 2; }
done
mkdir -p "$dist"
for part; do "build_$part"; done
cd "$dist"
sha256sum clayplane?"$version"* | tee SHA256SUMS
