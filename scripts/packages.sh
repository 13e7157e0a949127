#!/usr/bin/env bash
# Usage: scripts/packages.sh [GROUP...]     (default: build)
# Installs what is missing of those groups of scripts/packages.txt.
set -euo pipefail

list=$(dirname "$0")/packages.txt
wanted=()
for group in "${@:-build}"; do
  read -ra packages <<<"$(awk -v group="$group" '$1 == group { $1 = ""; printf "%s", $0 }' "$list")"
  [ ${#packages[@]} -gt 0 ] || { echo "$list has no group '$group'" >&2; exit 2; }
  wanted+=("${packages[@]}")
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
  echo "This system has no apt. Make sure that it has its equivalents of these Debian packages;" >&2
  echo "CMake will name any library that is missing: ${wanted[*]}" >&2
  exit 0
fi

missing=()
for package in "${wanted[@]}"; do
  state=$(dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null || true)
  grep -qx installed <<<"$state" || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=()
if [ "$(id -u)" -ne 0 ]; then
  command -v sudo >/dev/null || { echo "Ask an administrator to install: ${missing[*]}" >&2; exit 1; }
  as_root=(sudo)
fi
echo "Installing ${missing[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
