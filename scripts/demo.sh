#!/usr/bin/env bash
# Builds the program, and shears cement-treated Ariake clay on 256 planes: in a triaxial cell, and
# in simple shear.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh build
cmake --preset release --log-level=WARNING >/dev/null
cmake --build --preset release --target clayplane_cli --parallel "$(getconf _NPROCESSORS_ONLN)"
build/release/clayplane run examples/ariake_cement.toml -o results/demo
build/release/clayplane run examples/ariake_simple_shear.toml -o results/demo-simple-shear
