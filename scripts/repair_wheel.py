"""Usage: repair_wheel.py WHEEL FOLDER

Has auditwheel copy into a wheel every library that it needs but the C and C++ runtimes, and tag it.
"""

import json
import re
import sys
import tempfile
from pathlib import Path

from auditwheel import policy
from auditwheel.libc import Libc
from auditwheel.main import main as auditwheel

RUNTIME = re.compile(r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so")


def main(wheel: str, folder: str) -> int:
    # The manylinux rules trust the system for zlib and more, and auditwheel has no option not to.
    rules = json.loads(policy._POLICY_JSON_MAP[Libc.GLIBC].read_text())
    for rule in rules:
        rule["lib_whitelist"] = list(filter(RUNTIME.match, rule["lib_whitelist"]))
        rule["blacklist"] = {}
    with tempfile.TemporaryDirectory() as scratch:
        policy._POLICY_JSON_MAP[Libc.GLIBC] = stricter = Path(scratch, "policy.json")
        stricter.write_text(json.dumps(rules))
        sys.argv = ["auditwheel", "repair", "--wheel-dir", folder, wheel]
        return auditwheel() or 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
