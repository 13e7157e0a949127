#!/usr/bin/env bash
# The linker keeps one copy of each inline function. A wide kernel may therefore define only such
# functions as carry its own instruction set in their names.
set -euo pipefail
found=0
for isa in avx2 avx512; do
  while read -r object; do
    found=$((found + 1))
    if nm -C --defined-only "$object" | grep -E '^[0-9a-f]+ [WT] ' | grep -v "xsimd::$isa"; then
      echo "$object defines the functions above, which other instruction sets may be given" >&2
      exit 1
    fi
  done < <(find "$1" -path "*kernel_*_$isa.dir/*" -name '*.o')
done
echo "$found objects share nothing"
[ "$found" -gt 0 ]
