#!/usr/bin/env bash
# old_cpu.sh PROGRAM CPU WIDEST TOO_WIDE: runs every model on an emulated CPU.
set -euo pipefail
command -v qemu-x86_64 >/dev/null || exit 77
emulated=(qemu-x86_64 -cpu "$2" "$1")
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
case_file=$(dirname "$0")/every_model.toml

"${emulated[@]}" run "$case_file" -o "$out/results" --threads 1
grep -q "\"$3\"" "$out/results/run.json"
[ "$(grep -c ',ok,' "$out/results/summary.csv")" -eq 5 ]

status=0
"${emulated[@]}" run "$case_file" -o "$out/refused" --isa "$4" || status=$?
[ "$status" -eq 2 ]
