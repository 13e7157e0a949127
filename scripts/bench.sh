#!/usr/bin/env bash
# Runs the benchmarks, prints the tables, and leaves plots and JSON in results/bench.
# Arguments go to Google Benchmark, as in: scripts/bench.sh --benchmark_filter=cam_clay
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh build bench
cmake --preset release --log-level=WARNING -DCLAYPLANE_BENCHMARKS=ON >/dev/null
cmake --build --preset release --target clayplane_bench --parallel "$(getconf _NPROCESSORS_ONLN)"
build/release/benches/clayplane_bench results/bench "$@"
