"""Time a sweep of nine values of θ, from the command's start to its end, with nothing saved.

python -m benchmarks.sweep [CASE]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET_SECONDS = 40
PUBLIC_CASE = Path(__file__).resolve().parents[2] / "shared" / "cases" / "ypsilanti"


def main() -> int:
    case = Path(sys.argv[1]) if sys.argv[1:] else PUBLIC_CASE
    if not sys.argv[1:] and not case.exists():
        print("Skipped: needs ../shared/cases/ypsilanti, which is not distributed, or a CASE.")
        return 0
    command = ["-m", "odmts_core", "sweep", str(case), "--vary", "theta=0.002:0.02:9", "--json"]
    with tempfile.TemporaryDirectory() as home:
        began = time.perf_counter()
        output = subprocess.check_output(
            [sys.executable, *command], env=os.environ | {"ODMTS_HOME": home}
        )
        seconds = time.perf_counter() - began
    points = json.loads(output)["points"]
    print("| θ | Status | Legs | Seconds |\n|---|---|---|---|")
    for point in points:
        legs, spent = len(point.get("legs", ())), point.get("seconds", 0)
        print(f"| {point['settings']['theta']:g} | {point['status']} | {legs} | {spent:.1f} |")
    met = seconds <= TARGET_SECONDS and all(point["status"] == "optimal" for point in points)
    print(f"\n{seconds:.1f} s in all. Target: all proven in {TARGET_SECONDS} s, ", end="")
    print("met." if met else "missed.")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
