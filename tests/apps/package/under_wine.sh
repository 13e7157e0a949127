#!/usr/bin/env bash
# Usage: under_wine.sh UNPACKED_ZIP WINDOWS_BUILD LINUX_BUILD
# Uses the Windows files under Wine, and compares what they compute with the Linux build.
set -euo pipefail
# shellcheck source=tests/apps/package/checks.sh
source "$(dirname "$0")/checks.sh"
files=$(realpath "$1") windows=$(realpath "$2") linux=$(realpath "$3")

work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
trap 'wineserver -w; rm -rf "$work"' EXIT
cd "$work"
wineboot --init >/dev/null 2>&1
clayplane() { wine "$files/clayplane.exe" "$@"; }

# refuses WORDS ARGUMENT...
refuses() {
  [[ $(clayplane "${@:2}" 2>&1; echo "exit $?") == *"$1"*"exit 2" ]] ||
    fail "clayplane ${*:2} did not say '$1'"
}

same_numbers() { python3 "$checkout/tests/apps/package/same_numbers.py" "$@"; }

for file in "$files"/*.{exe,dll}; do
  if x86_64-w64-mingw32-objdump -p "$file" | grep 'DLL Name' | grep -viE ' (kernel32|msvcrt)\.dll'; then
    fail "$file needs a DLL that Windows may not have"
  fi
done

# Wine can hide a misaligned stack, so look at the code: no wide move may ask for alignment.
for file in "$files"/*.{exe,dll}; do
  x86_64-w64-mingw32-objdump -d --no-show-raw-insn "$file" | grep -E '\svmov.*%[yz]mm' >moves
  if grep -m 5 -E 'vmov(ap[sd]|dqa|nt).*\(' moves; then fail "$file has aligned AVX moves"; fi
done

cp -r "$files/examples" .
for isa in $(clayplane info | tr -d '\r' | sed -n 's/^available://p'); do
  clayplane run examples/ariake_cement.toml -o "$isa" --isa "$isa" --threads 2 >/dev/null
  "$linux/clayplane" run examples/ariake_cement.toml -o "linux_$isa" --isa "$isa" >/dev/null
  same_numbers "$isa/curves.csv" "linux_$isa/curves.csv" 1e-4
done
peaks_in scalar | expect_ariake_peaks
grep -q '<svg' scalar/report.html || fail "there is no report"

# A name outside every code page, and a second run into the same folder.
cp examples/ariake_cement.toml 'Ø 有明.toml'
clayplane run 'Ø 有明.toml' --set material.e0=3 >/dev/null
clayplane run 'Ø 有明.toml' >/dev/null
peaks_in 'Ø 有明-results' | expect_ariake_peaks
[[ ! -e 'Ø 有明-results/clayplane-unfinished' ]] || fail "the run left its unfinished folder"

# Lab files as Excel saves "Unicode text", and in the Western code page.
data=examples/fit/data
iconv -t UTF-16 "$files/$data/drained_100.csv" >"$data/drained_100.csv"
{ echo '# 20 °C'; cat "$files/$data/oedometer.csv"; } | iconv -t WINDOWS-1252 >"$data/oedometer.csv"
clayplane fit examples/fit/synthetic_clay.toml -o fit >/dev/null
expect_near "the fitted phi0" "$(sed -n 's/^phi0 = \([0-9.]*\).*/\1/p' fit/material.toml)" \
  "$("$linux/clayplane" fit examples/fit/synthetic_clay.toml -o linux_fit >/dev/null &&
    sed -n 's/^phi0 = \([0-9.]*\).*/\1/p' linux_fit/material.toml)"

refuses "has no HDF5" run examples/ariake_cement.toml --set output.curves=hdf5
cp "$checkout/tests/fuzz/seeds/table/workbook.xlsx" "$data/oedometer.csv"
refuses "reads no xlsx" fit examples/fit/synthetic_clay.toml

timeout 120 wine "$windows/tests/apps/package/loading_host.exe" \
  "$(winepath -w "$files/clayplane_umat.dll")" >dll.csv
"$linux/tests/apps/package/loading_host" "$linux/libclayplane_umat.so" >so.csv
same_numbers dll.csv so.csv 1e-5

echo "The Windows files work under Wine"
