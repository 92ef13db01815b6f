"""The Capture panel: a board that differs from the model, and files that need the user's help."""

import contextlib
import json
import os
import pathlib
import subprocess
import threading

from conftest import PREVIEW
from desktop import TIMEOUT_S
from test_exploring import has
from test_exporting import export, pick

# The board moves ID from the assumed clock 110, and its firmware sends one word.
BOARD = {
    **PREVIEW,
    "parameters": {"id_clock": 120},
    "events": [{"at": "0:150:0", "set": {"SHD": 100}}],
}


def record(program, folder, board, name, *options):
    (folder / "board.json").write_text(json.dumps(board))
    command = [pathlib.Path(program).parents[1] / "cli" / "ccd-timing", "export", "board.json"]
    command += ["--from", "0:100:0", "--to", "2:0:0", "-o", name, *options]
    subprocess.run(command, cwd=folder, check=True, timeout=TIMEOUT_S)
    (folder / "preview.json").write_text(json.dumps(PREVIEW))


def test_a_board_is_compared_replayed_and_calibrated(launch, program, tmp_path):
    record(program, tmp_path, BOARD, "board.vcd", "--signals", "VD,HD,V1A,SUB,ID,SSI,SCK,SEN")
    app = launch("preview.json", "board.vcd")
    app.expect_title("preview.json")
    app.find("ID changes 10 clocks late*\n≈ *\n*set id_clock to 120 clocks*")
    app.find("Covers: VD, HD, V1A, SUB, ID (5 of * signals), for *", "label")
    app.click("Differences", "label")
    app.find("ID at 0:100:110\n≈ Assumed edge\n*10 clocks*late · id_clock")
    app.click("Next difference")
    app.command("F3")
    app.expect_chart("Cursors", has("0:101:110"))
    app.find("2 of *", "label")
    app.click("Previous difference")
    app.expect_chart("Cursors", has("0:100:110"))

    app.click("Limits and sensor", "label")
    pick(app, "Limits to apply", 1)
    app.find("Reset pulse\nNot judged\n*needs RST")

    app.click("Serial words", "label")
    app.find("0x*81\n0:150:0\nShutter word*")
    app.click("Make Events")
    app.expect_title("• preview.json")
    app.click("Calibrate…")
    app.find("id_clock from 110 clocks to 120 clocks")
    app.click("Also take the * values that it confirms")
    app.answer("Calibration", "Accept")
    app.find("✓ No differences", "label")

    app.command("ctrl+s")
    app.expect_title("preview.json")
    saved = json.loads((tmp_path / "preview.json").read_text())
    assert saved["parameters"] == {"id_clock": {"value": 120, "source": "board.vcd"}}
    assert len(saved["events"]) == 1

    app.command("ctrl+z")
    app.find("⚠ * differences: 0 at known edges*", "label")
    app.click("Alignment", "label")
    app.find("Starts at 0:100:0*", "label")
    app.enter("Tolerance", "1 us")  # Ten clocks are 556 ns.
    app.find("✓ No differences", "label")


@contextlib.contextmanager
def endless_capture(path):
    def feed():
        with contextlib.suppress(BrokenPipeError), open(path, "w") as pipe:
            pipe.write("$timescale 1ns $end $var wire 1 ! HD $end $enddefinitions $end\n")
            time = 0
            while not done.wait(0.01):
                time += 1
                pipe.write(f"#{time} {time % 2}!" + " " * 20000 + "\n")

    os.mkfifo(path)
    done = threading.Event()
    threading.Thread(target=feed, daemon=True).start()
    try:
        yield path
    finally:
        done.set()


def test_an_ambiguous_file_is_settled_and_a_read_is_cancelled(launch, program, tmp_path):
    record(program, tmp_path, PREVIEW, "whole.csv", "--signals", "VD,HD,ID")
    rows = [line.split(",") for line in (tmp_path / "whole.csv").read_text().splitlines()[1:]]
    lines = [f"{round(float(t) * 1e9)},{vd},{hd},{1 - int(id)}" for t, vd, hd, id in rows]
    (tmp_path / "probe.csv").write_text("\n".join(["time,VD,HD,<b>&D2", *lines, ""]))

    app = launch("preview.json")
    app.command("ctrl+k")
    app.choose_file(tmp_path / "probe.csv")
    app.find("*has no unit*“Time unit”*", "label")
    app.enter("Time unit", "ns")
    app.find("*no verdict*<b>&D2*“Leave the Unused Out”*", "label")
    app.find("Unused: <b>&D2", "label")
    app.click("Leave the Unused Out")
    app.find("✓ No differences", "label")
    pick(app, "Channel of ID", 3)
    app.find("*to be inverted*ID=!<b>&D2 under “Channels”*", "label")
    app.click("Invert ID")
    app.find("✓ No differences", "label")
    app.choose("Export", "SVG*")  # Neither chart had a row for ID.
    assert "&lt;b&gt;&amp;D2" in export(app, tmp_path / "out.svg").read_text()

    with endless_capture(tmp_path / "endless.vcd") as path:
        app.command("ctrl+k")
        app.choose_file(path)
        app.cancel("Reading the capture…")
    app.find("probe.csv", "label")
    app.expect_title("preview.json")
    app.click("Close the capture")
    app.find("Open a Capture…")
