#!/usr/bin/env python3
"""Count the test cases in Meson's logs. Meson itself counts only test programs."""

import argparse
import json
import re
import sys
from collections import Counter
from pathlib import Path

PYTEST_SUMMARY = re.compile(r"^[= ]*(\d+ \w+(?:, \d+ \w+)*) in [\d.]+s", re.MULTILINE)
PYTEST_OUTCOMES = {
    "passed": "passed",
    "failed": "failed",
    "error": "failed",
    "errors": "failed",
    "skipped": "skipped",
    "xfailed": "skipped",
}


def count_pytest(output: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    for summary in PYTEST_SUMMARY.findall(output)[-1:]:
        for number, word in re.findall(r"(\d+) (\w+)", summary):
            if word in PYTEST_OUTCOMES:
                counts[PYTEST_OUTCOMES[word]] += int(number)
    return counts


def count_tap(output: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    for line in output.splitlines():
        if re.match(r"(not )?ok\b.*# *(SKIP|TODO)", line, re.IGNORECASE):
            counts["skipped"] += 1
        elif re.match(r"ok\b", line):
            counts["passed"] += 1
        elif re.match(r"not ok\b", line):
            counts["failed"] += 1
    # Cases that a crash kept from running have not passed.
    plan = re.search(r"^1\.\.(\d+)", output, re.MULTILINE)
    if plan:
        counts["failed"] += max(0, int(plan[1]) - sum(counts.values()))
    return +counts


def count_program(result: str, output: str) -> Counter[str]:
    """Meson's verdict covers what the output cannot: a time-out, or a leak found at exit."""
    counts = count_pytest(output) or count_tap(output)
    verdict = {"OK": "passed", "SKIP": "skipped"}.get(result, "failed")
    if not counts or (verdict != "passed" and not counts[verdict]):
        counts[verdict] += 1
    return counts


def count_log(log: Path) -> Counter[str]:
    lines = log.read_text(encoding="utf-8").splitlines() if log.exists() else []
    if not lines:
        print(f"No tests ran: {log} is missing or empty.")
        return Counter(failed=1)
    counts: Counter[str] = Counter()
    for line in lines:
        program = json.loads(line)
        found = count_program(program["result"], program.get("stdout") or "")
        if found["skipped"]:
            print(f"{found['skipped']} skipped in {program['name']}")
        counts += found
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", nargs="+", type=Path, help="meson-logs/testlog.json of a build")
    parser.add_argument("--strict", action="store_true", help="count a skipped test as failed")
    parser.add_argument("--failed", type=int, default=0, help="other failures to add")
    arguments = parser.parse_args()

    counts = sum(map(count_log, arguments.logs), Counter(failed=arguments.failed))
    failed = counts["failed"] + (counts["skipped"] if arguments.strict else 0)
    print(f"{counts['passed']} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
