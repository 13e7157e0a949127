# shellcheck shell=bash
# Checks of an installed clayplane. Source this file; they write to the working directory.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../../.." && pwd)

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# expect_near WHAT VALUE EXPECTED, within 0.2 %
expect_near() {
  awk -v x="$2" -v y="$3" 'BEGIN { exit !(x > 0.998 * y && x < 1.002 * y) }' ||
    fail "$1 is '$2', not $3"
}

# Reads the peak q of the five Ariake specimens, one a line; four have reference values.
expect_ariake_peaks() {
  local peaks
  mapfile -t peaks
  [[ ${#peaks[@]} == 5 ]] || fail "${#peaks[@]} specimens, not 5"
  expect_near "peak q without cement" "${peaks[0]}" 101.53
  expect_near "peak q with 6 % cement" "${peaks[1]}" 262.2
  expect_near "peak q with 9 % cement" "${peaks[2]}" 284.2
  expect_near "peak q with 18 % cement" "${peaks[4]}" 1658
}

# expect_undrained_cam_clay PROGRAM, which prints "p = ..., q = ... kPa" at 10 % strain
expect_undrained_cam_clay() {
  local p q
  read -r _ _ p _ _ q _ < <("$1" | tr -d ,)
  expect_near "p from $1" "$p" 115.003
  expect_near "q from $1" "$q" 114.836
}

# peaks_in RESULTS prints the column peak_q of a summary.
peaks_in() {
  awk -F, 'NR == 1 { while ($++c != "peak_q" && c < NF); next } { print $c }' "$1/summary.csv"
}

# check_command PROGRAM runs the main job.
check_command() {
  rm -rf results
  cp "$checkout/examples/ariake_cement.toml" .
  "$1" run ariake_cement.toml -o results >/dev/null
  grep -q '<svg' results/report.html || fail "$1 drew no report"
  peaks_in results | expect_ariake_peaks
}

# The C++ library exports the public headers' names, and the UMAT a few C functions.
check_exports() {
  local stray
  stray=$(nm -DCj --defined-only "$1/libclayplane.so" |
    grep -vE '^(typeinfo for )?clayplane::(Batch|Material|Result|ResultTable)::' |
    grep -vE '^(typeinfo for )?clayplane::(InputError|Cancelled)$' |
    grep -vE '^clayplane::(run|run_text|fit|fit_text|name|describe|version)\(' || true)
  stray+=$(nm -Dj --defined-only "$1/libclayplane_umat.so" |
    grep -viE '^(clayplane_|(umat|user_mod|get(model|param|statevar)(count|name|unit))_?$)' || true)
  [[ -z $stray ]] || fail "exported by mistake: $stray"
  if readelf -d "$1/libclayplane_umat.so" | grep -E 'hdf5|tbb|zip|xml'; then
    fail "the UMAT loads libraries that it has no use for"
  fi
}

# check_prefix PREFIX builds the C, C++ and Fortran examples against it and runs them.
check_prefix() {
  local libraries
  libraries=$(dirname "$(find "$1" -name libclayplane.so)")
  check_exports "$libraries"
  check_command "$1/bin/clayplane"

  rm -rf examples
  cp -r "$1/share/doc/clayplane/examples" .
  cmake -S examples/cpp -B examples/build -G Ninja -DCMAKE_PREFIX_PATH="$1" >/dev/null
  cmake --build examples/build
  examples/build/run_case ariake_cement.toml | expect_ariake_peaks
  echo 'not a case' >bad.toml
  [[ $(examples/build/run_case bad.toml 2>&1; echo "exit $?") == *bad.toml*"exit 2" ]] ||
    fail "InputError was not caught"
  expect_undrained_cam_clay examples/build/batch
  expect_undrained_cam_clay examples/build/one_point

  gfortran examples/fortran/{host,undrained}.f90 -L "$libraries" -Wl,-rpath,"$libraries" \
    -lclayplane_umat -o undrained
  expect_undrained_cam_clay ./undrained
}

# check_stands_alone WHEEL SITE_PACKAGES, where it is installed
check_stands_alone() {
  local packages loaded
  packages=$(realpath "$2")
  [[ $1 == *manylinux* ]] || fail "$1 is not repaired"
  (($(stat -c %s "$1") < 15000000)) || fail "$1 is over 15 MB"
  loaded=$(ldd "$packages"/clayplane/*.so | grep ' => ')
  if grep -vF "=> $packages/" <<<"$loaded" |
    grep -vE '^\s*lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so'; then
    fail "the wheel needs more of the system than the C and C++ runtimes"
  fi
  if grep -E '^\s*lib(curl|ssl|gnutls|krb5|ldap|ssh|nghttp)' <<<"$loaded"; then
    fail "the wheel holds a network stack"
  fi
}
