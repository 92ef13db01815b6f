"""A small reader of value change dumps, written from IEEE 1364 and sharing nothing with ours."""

import re
from pathlib import Path

UNITS_S = {"s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "ps": 1e-12, "fs": 1e-15}


class Dump:
    """`changes` has, for each name, its (time, value) pairs with the first value included."""

    def __init__(self, text):
        header, body = re.split(r"\$enddefinitions\s+\$end", text, maxsplit=1)
        count, unit = re.search(r"\$timescale\s+(\d+)\s*(\w+)\s+\$end", header).groups()
        variables = re.findall(r"\$var\s+(\w+)\s+\d+\s+(\S+)\s+(\S+)", header)
        self.unit_s = int(count) * UNITS_S[unit]
        self.wires = [name for kind, _, name in variables if kind == "wire"]
        self.changes = {name: [] for _, _, name in variables}
        self.end = 0
        self._read_body(body, {code: self.changes[name] for _, code, name in variables})

    @classmethod
    def read(cls, path):
        return cls(Path(path).read_text())

    def _read_body(self, body, by_code):
        words = iter(body.split())
        for word in words:
            if word[0] == "#":
                assert int(word[1:]) >= self.end, "time runs backwards"
                self.end = int(word[1:])
            elif word[0] == "r":
                self._note(by_code[next(words)], float(word[1:]))
            elif word[0] in "01":
                self._note(by_code[word[1:]], int(word[0]))
            else:
                assert word in ("$dumpvars", "$end")

    def _note(self, changes, value):
        if not changes or changes[-1][1] != value:
            changes.append((self.end, value))

    def edges(self, name, to=None):
        """The times of the changes after the first value; or of those that arrive at `to`."""
        return [time for time, value in self.changes[name][1:] if to in (None, value)]
