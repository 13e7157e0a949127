#!/usr/bin/env bash
# Usage: scripts/tools.sh GROUP
# Installs that group of scripts/tools.txt into the virtual environment build/tools.
set -euo pipefail
cd "$(dirname "$0")/.."

read -ra wanted <<<"$(awk -v group="$1" '$1 == group { $1 = ""; printf "%s", $0 }' scripts/tools.txt)"
[ ${#wanted[@]} -gt 0 ] || { echo "scripts/tools.txt has no group '$1'" >&2; exit 2; }

scripts/packages.sh python
[ -x build/tools/bin/pip ] || python3 -m venv build/tools
build/tools/bin/python -m pip install -q --no-compile --disable-pip-version-check "${wanted[@]}"
