#!/usr/bin/env bash
# Runs the benchmarks, prints the tables, and leaves plots and JSON in results/bench.
# BASELINE may name the build folder of another release, to be timed beside this one.
# Arguments go to Google Benchmark, as in: scripts/bench.sh --benchmark_filter=cam_clay
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh build bench
cmake --preset release --log-level=WARNING -DCLAYPLANE_BENCHMARKS=ON >/dev/null
cmake --build --preset release --target clayplane_bench clayplane_shared clayplane_umat \
  --parallel "$(getconf _NPROCESSORS_ONLN)"
[ $# -gt 0 ] || python3 benches/compare/compare.py ${BASELINE:+--baseline "$BASELINE"}
build/release/benches/clayplane_bench results/bench "$@"
