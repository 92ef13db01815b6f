"""Seeded random settings of the built-in table parts."""

import json
import re
from pathlib import Path

from support import PROGRAM, SOURCE, cli, cli_json, execute, tool

TABLE_PARTS = sorted(path.stem for path in (SOURCE / "data/devices").glob("*.json")
                     if "table" in json.loads(path.read_text()))

# The most that keeps a field short enough to simulate, in each setting's own steps.
SHORT = {"SH_PERIOD": 9000, "ICG_PERIOD": 40000, "EXPOSURE": 5000, "EXTRA_FIELDS": 1,
         "ROI_HEIGHT": 40}


def settings_of(part):
    return cli_json("describe", part)["settings"]


def spelt(setting, value):
    if "choices" in setting:
        return setting["choices"][value - setting["minimum"]]["name"]
    return f"{value * setting['step_s'] * 1e6:.0f} us" if "step_s" in setting else value


def draw(rng, low, high):
    """The ends of the range and small numbers come often."""
    return rng.choice([low, high, rng.randint(low, high), rng.randint(low, high),
                       min(low + round((high - low + 1) ** rng.random()), high)])


def errors(*setup):
    """The codes of what `check` finds wrong."""
    result = execute(PROGRAM, "check", *setup, "--json")
    if result.returncode == 2:
        return {"refused"}
    return {each["code"] for each in json.loads(result.stdout)["diagnostics"]
            if each["severity"] == "error"}


def changing(rng, part, fields, fixed):
    """A setup in each field of which all but the pins may change, to values that pass."""
    settings = [each for each in settings_of(part) if each["kind"] != "pin"]

    def values():
        while True:
            drawn = {each["name"]: spelt(each, draw(rng, each["minimum"],
                                                    SHORT.get(each["name"], each["maximum"])))
                     for each in settings} | fixed
            if part == "tcd1304":
                drawn["ICG_PERIOD"] -= drawn["ICG_PERIOD"] % drawn["SH_PERIOD"]
            if not errors(f"--device={part}", *(f"--set={k}={v}" for k, v in drawn.items())):
                return drawn

    return {"device": part, "settings": values(),
            "events": [{"at": f"{i}:0:{rng.randrange(9)}", "set": values()}
                       for i in range(fields - 1) if rng.random() < 0.7]}


def taken(part, inputs):
    """For each dictionary of inputs, whether the core would take it."""
    cli("export", f"--device={part}", "-o", "core.v")
    trials = "".join("".join(f"set_{name} = {value}; " for name, value in each.items())
                     + "#64 $display(core.settings_fit);\n" for each in inputs)
    ports = re.findall(r"input  wire (.*?)(set_\w+)", Path("core.v").read_text())
    Path("trials.v").write_text(f"""`timescale 1ps / 1ps
        module trials;
            reg clk = 0, rst = 1; {"".join(f"reg {bits}{name};" for bits, name in ports)}
            {part}_timing core (.clk(clk), .rst(rst) {"".join(f", .{n}({n})" for _, n in ports)});
            always #1 clk = !clk;
            initial begin #2 rst = 0; {trials} $finish; end
        endmodule""")
    tool("iverilog", "-o", "trials", "trials.v", "core.v")
    return [{"0": False, "1": True}[row] for row in tool("vvp", "trials").split()[:len(inputs)]]


def assert_guarded(rng, part, count):
    """Of any bits at its inputs, the core takes just those in which `check` finds no error."""
    settings = settings_of(part)
    inputs = [{each["name"]: draw(rng, each["minimum"], each["maximum"]) for each in settings}
              for _ in range(count)]
    for values in inputs[::4]:
        one = rng.choice(settings)
        values[one["name"]] = (rng.choice([one["minimum"] - 1, one["maximum"] + 1, -1])
                               % 2 ** one["maximum"].bit_length())
    for values, is_taken in zip(inputs, taken(part, inputs), strict=True):
        found = {"out-of-range"}
        if all(each["minimum"] <= values[each["name"]] <= each["maximum"] for each in settings):
            found = errors(f"--device={part}", *(
                f"--set={each['name']}={spelt(each, values[each['name']])}" for each in settings))
        # The TCD1304's core mends this fault, by rounding the period up.
        assert is_taken == (found <= {"period-not-multiple"}), (values, found)
