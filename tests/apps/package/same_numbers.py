"""Usage: same_numbers.py CSV CSV TOLERANCE

Fails unless two tables agree: texts exactly, numbers within that share of their column's largest.
"""

import csv
import math
import sys
from pathlib import Path


def columns(file):
    return list(zip(*csv.reader(Path(file).read_text().splitlines()), strict=True))


def difference(ours, theirs):
    pairs = [(float(a), float(b)) for a, b in zip(ours, theirs, strict=True) if a != b]
    assert all(math.isfinite(a + b) for a, b in pairs), f"{ours[0]} is not finite"
    if not pairs:
        return 0
    # A column that is nothing but rounding error has no scale of its own.
    scale = max(1e-3, *(abs(float(x)) for x in theirs[1:] if x))
    return max(abs(a - b) for a, b in pairs) / scale


first, second, tolerance = sys.argv[1:]
assert len(columns(first)[0]) > 1, f"{first} has no rows"
worst, name = max(
    (difference(a, b), a[0]) for a, b in zip(columns(first), columns(second), strict=True)
)
print(f"{first} and {second} differ by at most {worst:.1g}, in {name}")
sys.exit(worst > float(tolerance))
