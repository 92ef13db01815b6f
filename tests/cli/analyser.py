"""What a logic analyser would make of an exported VCD, as a table in Saleae's form."""

import math
from pathlib import Path


def read_wires(path):
    """The names, the changes as (nanoseconds, name, level), and the last time."""
    head, body = Path(path).read_text().split("$enddefinitions $end")
    names = {
        words[3]: words[4]
        for words in map(str.split, head.splitlines())
        if words[:2] == ["$var", "wire"]
    }
    changes, now = [], 0
    for word in body.split():
        if word[0] == "#":
            now = int(word[1:])
        elif word[0] in "01" and word[1:] in names:
            changes.append((now, names[word[1:]], int(word[0])))
    return list(names.values()), changes, now


def resample(source, target, hertz=100e6, ppm=0, inverted=False, edit=list):
    """`edit` takes the changes, and gives those that the board makes in their place."""
    names, changes, end = read_wires(source)
    levels, rows = {}, {}

    def sample(nanoseconds):
        return math.ceil(nanoseconds * 1e-9 / (1 + ppm / 1e6) * hertz - 1e-6)

    for time, name, level in sorted(edit(changes), key=lambda change: change[0]):
        levels[name] = str(level ^ inverted)
        if len(levels) == len(names):
            rows[sample(time)] = ",".join(map(levels.get, names))
    rows.setdefault(sample(end), ",".join(map(levels.get, names)))
    lines = [f"{number / hertz - 0.002:.9f},{row}\n" for number, row in rows.items()]
    Path(target).write_text("Time [s]," + ",".join(names) + "\n" + "".join(lines))
    return names
