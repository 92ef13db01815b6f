"""The last line of ./run test and .ci/run."""

import json
import sys
from pathlib import Path

import pytest
from support import SOURCE, execute


def count(programs, *options):
    lines = [json.dumps({"name": "a", "result": result, "stdout": out}) for result, out in programs]
    Path("log").write_text("\n".join(lines))
    result = execute(sys.executable, SOURCE / ".ci/count_tests.py", "log", *options)
    last_line = result.stdout.splitlines()[-1]
    assert (result.returncode == 0) == last_line.endswith(" 0 failed")
    return last_line


@pytest.mark.parametrize(
    "programs, expected",
    [
        ([("OK", "1..2\nok 1 /a\nok 2 /b\n"), ("OK", "...\n3 passed in 0.1s\n")], (5, 0)),
        ([("FAIL", "= 1 failed, 4 passed, 2 errors in 61.0s (0:01:01) =\n")], (4, 3)),
        ([("ERROR", "1..4\nok 1 /a\nBail out!\n")], (1, 3)),
        ([("FAIL", "1..1\nok 1 /leaks-at-exit\n")], (1, 1)),
        ([("TIMEOUT", ""), ("OK", "")], (1, 1)),
        ([], (0, 1)),
    ],
)
def test_cases_are_counted(programs, expected):
    assert count(programs) == "%d passed, %d failed" % expected


def test_a_skip_fails_only_in_ci():
    programs = [("OK", "1..2\nok 1\nok 2 # SKIP\n"), ("OK", "1 passed, 2 skipped in 0.1s\n")]
    assert count(programs) == "2 passed, 0 failed"
    assert count(programs, "--strict", "--failed", "1") == "2 passed, 4 failed"
