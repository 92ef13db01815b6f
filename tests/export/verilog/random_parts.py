"""Seeded random device files and setups, which use every key of a table."""

import json
from pathlib import Path

from support import PROGRAM, execute

LEVELS = {"A": ["L", "H"], "B": ["L", "H"], "V": ["VL", "VM"], "C": ["L", "H", "clock"],
          "D": ["L", "H", "clock"]}
SETTINGS = {"M": (0, 2), "N": (1, 5), "K": (0, 40), "PULSES": (0, 20), "EXTRA": (0, 2),
            "PIN": (0, 1), "SLEEP": (0, 1)}

# Each lies from 0 to 8, whatever the settings are.
SMALL_SUMS = ["N", "K / 5", "ceil(K / (N + 4))", "mod(K, N + 1)", "min(K, N + 2)", "max(N, 3)",
              "floor((K - 17) / 6) + 3", "round((10 - K) / 4) / 2 + 4", "K * N / 25", "0.15 * K"]


def number(rng, low, high):
    """Sometimes a sum, which may be up to 8 more."""
    fixed = rng.randint(low, high)
    return f"{fixed} + {rng.choice(SMALL_SUMS)}" if rng.random() < 0.25 else fixed


def pattern(rng, name, **keys):
    """Each copy lies within 30 clocks."""
    pulses = []
    for _ in range(rng.randint(1, 4)):
        signal = rng.choice(list(LEVELS))
        pulse = {"signals": [signal], "level": rng.choice(LEVELS[signal]),
                 "from": number(rng, 0, 5), "to": number(rng, 14, 22)}
        if pulse["level"] == "clock" and rng.random() < 0.6:
            pulse["every"] = rng.choice([2, 3, "N"])
        pulses.append(pulse)
    if rng.random() < 0.4:
        keys.update(copies=rng.choice([2, "N"]), pitch=number(rng, 30, 33), may_overrun=True)
    elif rng.random() < 0.3:
        pulses[-1]["to"] = "end"
    return {"name": name, "pulses": pulses, **keys}


def region(rng):
    line = rng.randint(0, 3)
    place = {"line": line, **({"when": {"PIN": 1}} if rng.random() < 0.3 else {})}
    kind = rng.choice(["pattern", "stage", "hold"])
    if kind == "pattern":
        return {"pattern": f"p{rng.randrange(3)}", "every": rng.randint(1, 4), **place,
                **({"to_line": rng.randint(line, 6)} if rng.random() < 0.5 else {})}
    place["clock"] = number(rng, 0, 30)
    if kind == "stage":
        return {"stage": f"s{rng.randrange(2)}", "count": rng.choice([0, 1, 2, "N / 2"]), **place}
    signal = rng.choice(list(LEVELS))
    return {"hold": signal, "level": rng.choice(LEVELS[signal]), **place,
            "to_line": rng.randint(line + 1, 5), "to_clock": number(rng, 0, 40)}


def section(rng):
    stage = f"s{rng.randrange(2)}"
    return {"label": "Any", **rng.choice([
        {"lines": number(rng, 0, 2), "clocks": number(rng, 31, 70), "patterns": ["p0", "p1"]},
        {"clocks": number(rng, 31, 90), "stage": stage, "patterns": ["p2"]},
        {"lines": 2, "clocks": number(rng, 31, 50), "stage": stage},
        {"lines": 3, "clocks": 70, "stage": stage, "count": "N / 2"},
        {"stage": stage, "count": "N - 1"},
        {"clocks": "mod(K, 3)"},
    ])}


def field(rng):
    regions = [region(rng) for _ in range(rng.randint(0, 4))]
    if rng.random() < 0.5:
        return {"clocks_per_line": number(rng, 60, 80), "full_lines": number(rng, 7, 9),
                "short_lines": rng.randint(0, 2), "short_clocks": number(rng, 0, 30),
                "readout_line": rng.randint(0, 6), "readout": "read", "regions": regions}
    sections = [section(rng) for _ in range(rng.randint(1, 4))]
    sections.insert(rng.randint(0, len(sections)), {
        "label": "Read", "lines": 7, "clocks": 64, "readout": "read", "patterns": ["p0"]})
    return {"sections": sections, "regions": regions}


def clock(rng):
    rise = rng.randrange(4)
    return {"rise": 90 * rise, "fall": 90 * ((rise + rng.randint(1, 3)) % 4),
            "divide": rng.choice([1, 1, 2, 3])}


def device(rng):
    settings = [{"name": name, "kind": "pin"} if name in ("PIN", "SLEEP") else
                {"name": name, "kind": "option", "minimum": low, "maximum": high}
                for name, (low, high) in SETTINGS.items()]
    return {
        "format": "ccd-timing-device", "version": 1, "id": "random",
        "parameters": [{"name": "oscillator_hz", "unit": "hz", "value": 5000000,
                        "range": [1000000, 9000000]}],
        "rails": {"VL": -8, "VM": 0, "VH": 15},
        "settings": settings,
        "signals": [
            {"name": "VD", "kind": "sync", "role": "vertical-sync", "idle": "H", "active": "L"},
            {"name": "A", "kind": "vertical"},
            {"name": "B", "kind": "vertical", "idle": "H"},
            {"name": "V", "kind": "vertical", "role": "readout", "levels": ["VL", "VM", "VH"]},
            {"name": "SUB", "kind": "shutter", "role": "shutter"},
            {"name": "C", "kind": "horizontal", "clock": clock(rng)},
            {"name": "D", "kind": "horizontal", "clock": clock(rng), "idle": "L"},
            {"name": "LAMP", "kind": "input", "follows": "PIN"},
        ],
        "patterns": [
            *(pattern(rng, f"p{i}") for i in range(3)),
            *(pattern(rng, f"s{i}", stage_clocks=number(rng, 31, 60)) for i in range(2)),
            {"name": "drain", "pulses": [{"signals": ["SUB"], "level": "H", "from": 2, "to": 9}]},
            {"name": "read", "pulses": [{"signals": ["V"], "level": "VM", "from": 35, "to": 58},
                                        {"signals": ["V"], "level": "VH", "from": 40, "to": 50}]},
        ],
        "states": [{"name": "asleep", "levels": {"V": "VM", "A": "H", "C": "L"}}],
        "table": {
            "shutter": "drain", "shutter_pulses": "PULSES", "extra_fields": "EXTRA",
            "pixel_divide": rng.choice([1, 1, 2, 3]),
            "force": [{"state": "asleep", "when": {"SLEEP": 1}}],
            "regions": [{"hold": "VD", "level": "L", "to_line": 1}],
            "modes": [{"label": f"Mode {i}", **({"when": {"M": i}} if i < 2 else {}),
                       "fields": [field(rng) for _ in range(rng.randint(1, 3))]}
                      for i in range(3)],
        },
    }


def events(rng, ranges, fields):
    """One or two settings change in each field, in one of its first lines."""
    return [{"at": f"{i}:{rng.randint(0, 1)}:{rng.randint(0, 3)}",
             "set": {name: rng.randint(*ranges[name])
                     for name in rng.sample(list(ranges), min(2, len(ranges)))}}
            for i in range(fields)]


def setup(rng, name, fields):
    """Of a new random part. Parts that the model refuses, or finds fault with, are passed over."""
    while True:
        Path(f"{name}-part.json").write_text(json.dumps(device(rng)))
        values = {key: rng.randint(*ends) for key, ends in SETTINGS.items() if key != "SLEEP"}
        content = {"device": f"./{name}-part.json", "settings": values,
                   "events": events(rng, SETTINGS, fields)}
        Path("trial.json").write_text(json.dumps(content))
        result = execute(PROGRAM, "check", "trial.json")
        assert "unknown" not in result.stderr, result.stderr
        if result.returncode == 0:
            return content
