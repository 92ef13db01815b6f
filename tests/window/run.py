"""Runs the window tests and reports in TAP: run.py PROGRAM [PYTEST ARGUMENTS].

With CCD_WINDOW_SHARE=2/4, it runs only the second of every four tests."""

import os
import pathlib
import sys

sys.dont_write_bytecode = True


class Tap:
    """A pytest plug-in that prints one line for each test."""

    def __init__(self, stream):
        self.stream = stream
        self.count = 0
        self.passed = True

    def pytest_runtest_logreport(self, report):
        self.passed = self.passed and not report.failed
        if report.when == "teardown":
            self.count += 1
            verdict = "ok" if self.passed else "not ok"
            print(verdict, self.count, report.nodeid, file=self.stream, flush=True)
            self.passed = True


class Share:
    """A pytest plug-in that keeps one share of the tests."""

    def pytest_collection_modifyitems(self, items):
        share, shares = map(int, os.environ.get("CCD_WINDOW_SHARE", "1/1").split("/"))
        items[:] = items[share - 1::shares]


def main():
    from desktop import missing_tools

    if missing := missing_tools("pytest"):
        print("1..0 # SKIP the window tests need " + ", ".join(missing))
        return 0

    import pytest

    os.environ["CCD_EXPLORER"] = os.path.abspath(sys.argv[1])
    tap = Tap(os.fdopen(os.dup(1), "w"))
    os.dup2(2, 1)  # pytest's own report is not TAP
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    folder = str(pathlib.Path(__file__).parent)
    options = ["-q", "--tb=short", "-p", "no:cacheprovider", "-W", "ignore::DeprecationWarning"]
    status = pytest.main([folder, *options, *sys.argv[2:]], [tap, Share()])
    print(f"1..{tap.count}", file=tap.stream, flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
