#!/usr/bin/env bash
# Builds the manual as a site, with references for Python and C++. Fails on a broken link.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh manual
scripts/tools.sh manual
build/tools/bin/python scripts/manual/build.py
echo "The manual is at build/manual/site/index.html"
