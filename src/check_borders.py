#!/usr/bin/env python3
"""Fails the build when a folder of src includes one that comes after it.

Usage: check_borders.py STAMP DEPFILE FOLDER...
"""
import re
import sys
from pathlib import Path


def main(stamp: str, depfile: str, *folders: str) -> int:
    def rank(path: str) -> int:
        return next((i for i, name in enumerate(folders) if path.startswith(name + "/")), -1)

    top = Path(__file__).parent
    sources = sorted(top.rglob("*.[ch]"))
    faults = 0
    for source in sources:
        name = source.relative_to(top).as_posix()
        for header in re.findall(r'^#include "(.*)"', source.read_text("utf-8"), re.MULTILINE):
            if rank(header) > rank(name):
                print(f"src/{name} may not include {header}, which is later in src/meson.build")
                faults += 1
    if faults:
        return 1
    needs = " ".join(str(source).replace(" ", "\\ ") for source in sources)
    Path(depfile).write_text(f"{stamp}: {needs}\n", "utf-8")
    Path(stamp).touch()
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
