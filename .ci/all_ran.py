"""Usage: all_ran.py JUNIT_FILE [TEST...]

Fails if one of the named tests is missing from a test run, or if a test was skipped without cause.
Outside CI, a test may be left out for want of a tool.
"""

import os
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

# A test may skip itself if it says that the CPU lacks its instructions, or that it has no data.
EXCUSE = re.compile("CPU" if os.environ.get("CLAYPLANE_DATA") else "CPU|CLAYPLANE_DATA")


def unexcused(case: ElementTree.Element) -> list[str]:
    """What a test skipped, or the parts of it did, without a cause that counts."""
    output = "".join(case.itertext())
    skipped = case.find("skipped")
    if skipped is not None or case.get("status") == "disabled":
        reasons = [output + ("" if skipped is None else skipped.get("message", ""))]
    else:  # a whole suite of Python's unittest is one test to CTest
        reasons = re.findall(r"\.\.\. skipped (.*CLAYPLANE_DATA.*)", output)
    return [reason.strip() for reason in reasons if not EXCUSE.search(reason)]


def main(report: Path, required: list[str]) -> int:
    cases = list(ElementTree.parse(report).iter("testcase"))
    names = {case.get("name") for case in cases}
    faults = [f"{name} is not among the tests" for name in required if name not in names]
    faults += [f"{c.get('name')} was skipped: {why}" for c in cases for why in unexcused(c)]
    for fault in faults:
        print(f"{report}: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
