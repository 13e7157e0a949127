#!/usr/bin/env bash
# Runs every example and writes docs/gallery.md with its images in docs/images/.
# Usage: scripts/gallery.sh [PROGRAM]     (default: build/release/clayplane)
set -euo pipefail
export LC_ALL=C

root=$(cd "$(dirname "$0")/.." && pwd)
program=${1:-$root/build/release/clayplane}
if ! command -v "$program" >/dev/null; then
  echo "gallery.sh: there is no program $program; scripts/demo.sh builds it" >&2
  exit 2
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/images"

# The figures that tell most about an example, besides its curves.
further_figures() {
  case $1 in
    ariake_cement) echo summary roses_2 planes_2 poles_2 anisotropy ;;
    ariake_simple_shear) echo roses_1 poles_1 ;;
    multiplane_rotation) echo roses_1 poles_1 ;;
    bounding_surface_kaolin) echo surfaces_2 ;;
    coupled_anisotropy_surface) echo surfaces_0 stiffness_roses_0 ;;
    double_surface_boston_blue) echo surfaces_1 ;;
    double_surface_*_cycles) echo cycles ;;
  esac
}

# The diagram that an example is there to show, if it asks for one.
diagram_of() { sed -n 's/^diagram = "\(.*\)"$/\1/p' "$1"; }

add_example() {
  local file=$1 name title figures figure status=0
  name=$(basename "$file" .toml)
  "$program" run "$file" -o "$work/$name" >/dev/null || status=$?
  # Status 1 means that a specimen failed, which an example may be there to show.
  ((status <= 1)) || exit "$status"

  title=$(sed -n 's/^title = "\(.*\)"$/\1/p' "$file")
  printf '\n## %s\n\n' "${title:-$name}"
  sed -n '/^#/!q; s/^# \{0,1\}//p' "$file"
  printf '\n[examples/%s.toml](../examples/%s.toml)\n' "$name" "$name"
  figures=$(diagram_of "$file")
  [[ -n $figures ]] || figures="curves $(further_figures "$name")"
  [[ -f $work/$name/figures/influence.svg ]] && figures+=" histograms influence"
  for figure in $figures; do
    cp "$work/$name/figures/$figure.svg" "$work/images/$name-$figure.svg"
    printf '\n![%s: %s](images/%s-%s.svg)\n' "$name" "$figure" "$name" "$figure"
  done
}

{
  cat <<'END'
# Gallery

Every example, as `clayplane run examples/NAME.toml` draws it. `scripts/gallery.sh` writes this page
and its images; [figures.md](figures.md) says how to read them.

All curves are computed. "After figure N" names the test programme that an example repeats: the
curves have not been compared with the paper's own.
END
  for file in "$root"/examples/*.toml; do
    add_example "$file"
  done
} >"$work/gallery.md"

# Nothing in docs/ changes until every example has been drawn.
mkdir -p "$root/docs/images"
cp "$work"/images/*.svg "$root/docs/images/"
cp "$work/gallery.md" "$root/docs/gallery.md"
echo "Wrote $root/docs/gallery.md"
