"""A verdict never passes a wrong board, raises no false alarm, and names causes."""

import json
import re
from pathlib import Path

import pytest
from analyser import resample
from support import PROGRAM, SOURCE, cli, cli_json, execute, part, refusal
from test_compare import MID_FIELD, SHUTTER, compare, edited, export, move, places

FRAME = part("icx412aq", MODE="frame")
LINES = ("--from", "0:250:0", "--to", "1:20:0")


def rename(path, **names):
    text = Path(path).read_text()
    for old, new in names.items():
        text = re.sub(rf"(?m)^(\$var \S+ \d+ \S+) {old} ", rf"\1 {new} ", text)
    Path(path).write_text(text)
    return path


def delayed(nanoseconds, *signals):
    def edit(changes):
        return [(time + nanoseconds * (name in signals and time > 0), name, level)
                for time, name, level in changes]

    return edit


def causes(result, *keys):
    return [tuple(cause[key] for key in keys) for cause in result["causes"]]


def wrong_board(**names):
    board = export(*FRAME, "--signals", "VD,HD,V2,V4", "--from", "0:100:0", "--to", "0:200:0",
                   frame_v2_fall_clock=230)
    return (*FRAME, "--capture", rename(board, **names))


def test_a_name_that_ends_in_a_pins_is_compared():
    result = compare(*wrong_board(V2="tcon_v2", V4="tcon_v4"))
    assert (result["compared"], result["unused"]) == (["VD", "HD", "tcon_v2", "tcon_v4"], [])
    assert causes(result, "signals", "parameter", "count") == [(["V2"], "frame_v2_fall_clock", 100)]


def test_the_sync_alone_gets_no_verdict_while_channels_are_left_over():
    board = wrong_board(V2="probe7", V4="probe8")
    assert re.search("no verdict.*probe7, probe8.*--map", refusal("compare", *board), re.S)
    assert compare(*board, "--map", "V2=probe7")["differences"]

    meant = compare(*board, "--map", "none=all")
    assert (meant["compared"], meant["unused"]) == (["VD", "HD"], ["probe7", "probe8"])
    assert re.search(r"Covers +VD, HD \(2 of \d+ signals\), for 11.31 ms",  # 100 × 2544 / 22.5 MHz
                     cli("compare", *wrong_board(), "--map", "V2=,V4="))


def test_a_capture_that_is_too_short_gets_no_verdict():
    Path("ila.vcd").write_text("$timescale 1ps $end $var wire 1 ! V2 $end $enddefinitions $end\n"
                               + "".join(f"#{n * 64} {n % 2}!\n" for n in range(1024)))
    assert "--sample-rate" in refusal("compare", *part(), "--capture", "ila.vcd")
    Path("still.csv").write_text("Time [us],HD,V2\n0,1,1\n20,1,1\n")
    assert "too short" in refusal("compare", *part(), "-c", "still.csv", "--start", "0:9:999")
    assert "--tolerance" in refusal("compare", *wrong_board(), "--tolerance", "1s")


def test_check_says_what_it_covers_and_what_it_inverted():
    setup = part("icx412aq")
    resample(export(*setup, "--signals", "SUB,V1A"), "board.csv", inverted=True)
    text = Path("board.csv").read_text()
    Path("board.csv").write_text(text.replace("SUB,V1A,V1A_VH", "spare,XV1,XSG1A"))
    result = cli_json("check", *setup, "--capture", "board.csv")
    (note,) = [d for d in result["diagnostics"] if d["code"] == "channel-inverted"]
    assert "V1A = !XV1 + !XSG1A" in note["message"]
    assert (result["compared"], result["unused"]) == (["XV1", "XSG1A"], ["spare"])
    assert "V1A (!XV1 + !XSG1A)" in cli("check", *setup, "--capture", "board.csv")


def test_from_and_to_leave_out_the_rest():
    assert edited(move("V4", 255, 61, -1))["differences"]
    board = (*SHUTTER, "--capture", "board.csv")
    assert compare(*board, "--from", "0:5:0")["differences"]
    assert not compare(*board, "--from", "0:6:0")["differences"]
    middle = compare(*board, "--from", "1ms", "--to", "3ms")
    assert middle["duration_s"] == pytest.approx(2e-3, rel=1e-3)
    for command in ("compare", "check"):
        assert "leaves nothing" in refusal(command, *board, "--from", "1s")
        assert "negative" in refusal(command, *board, "--from=-1ms")
    assert "--from needs --capture" in refusal("check", *SHUTTER, "--from", "1ms")


def test_check_skips_a_boards_start_up():
    Path("a.csv").write_text("Time [ns],RST\n0,1\n100,0\n110,1\n1000,0\n1100,1\n2000,1\n")
    command = (PROGRAM, "check", *part(), "--capture", "a.csv")
    assert execute(*command).returncode == 1  # 10 ns, where the datasheet asks for 35
    assert execute(*command, "--from", "500ns").returncode == 0


@pytest.mark.parametrize("device, signal, latest_ns", [
    ("cxd2492r", "ID", 60),
    ("cxd2457r", "ID", None),
    ("cxd2437tq", "XV2", 27.5 + 30),  # CL falls at 27.5 ns
    ("cxd2437tq", "XCPOB", 2.5 + 30),
])
def test_a_stated_output_delay_is_a_figure_and_a_longer_one_is_one_cause(device, signal, latest_ns):
    clock_ns = 1e9 / cli_json("report", *part(device))["pixel_clock_hz"]
    latest_ns = latest_ns or clock_ns / 2 + 8.5  # From the fall of MCK
    export(*part(device), "--from", "0:100:0", "--to", "1:40:0")

    def late_by(nanoseconds):
        resample("board.vcd", "board.csv", hertz=1e9, edit=delayed(nanoseconds, signal))
        result = compare(*part(device), "--capture", "board.csv")
        (figure,) = [s["delay_s"] for s in result["signals"] if s["name"] == signal]
        assert figure == pytest.approx(nanoseconds * 1e-9, abs=1.5e-9)
        return result

    assert late_by(latest_ns + clock_ns / 5)["differences"] == []  # A quarter is the tolerance
    assert causes(late_by(latest_ns + clock_ns / 2), "signals") == [([signal],)]


@pytest.mark.parametrize("change, message", [
    ({}, None),
    ({"clock": "V2"}, "has a “clock”"),
    ({"signals": ["H1"]}, "phases of its own"),
    ({"signals": ["V2", "V2"]}, "already has a delay"),
    ({"ns": [-5, 90]}, "from 0 to"),
    ({"ns": [90, 5]}, "lower one first"),
    ({"edge": "both"}, "rise"),
])
def test_a_device_file_states_its_own_delays(change, message):
    content = json.loads((SOURCE / "docs/own-part.json").read_text(encoding="utf-8"))
    delay = {"signals": ["V2"], "clock": "H1", "edge": "rise", "ns": [5, 900], **change}
    Path("part.json").write_text(json.dumps({**content, "output_delays": [delay]}))
    setup = part("./part.json")
    if message:
        assert message in refusal("report", *setup)
        return
    resample(export(*setup, "--signals", "VD,HD,V2"), "board.csv", edit=delayed(800, "V2"))
    assert places(compare(*setup, "--capture", "board.csv")) == []
    assert places(compare(*part(SOURCE / "docs/own-part.json"), "--capture", "board.csv")) != []


def test_a_delay_that_no_datasheet_states_is_told_once():
    result = edited(delayed(80, "V2", "V4"))
    ((message, cure),) = causes(result, "message", "cure")
    assert re.fullmatch(r"V2, V4 are steadily (79|80|81)\S* ns late", message)
    assert "--tolerance" in cure


def test_a_delayed_sync_output_blames_no_other_signal():
    export(*part("cxd2457r"), *MID_FIELD, "--signals", "FRO,HRO,V1,V3")
    resample("board.vcd", "board.csv", hertz=1e9, edit=delayed(45, "FRO", "HRO"))
    assert places(compare(*part("cxd2457r"), "--capture", "board.csv")) == []


@pytest.mark.parametrize("clock", [110, 120])
def test_calibration_allows_for_an_output_delay(clock):
    resample(export(*part(), *LINES, id_clock=clock), "board.csv", edit=delayed(40, "ID", "WEN"))
    result = compare(*part(), "--capture", "board.csv", "--calibrate")
    assert [p["new"] for p in result["calibration"] if p["name"] == "id_clock"] == [clock]
    assert places(result) == []


def test_two_moved_edges_are_two_causes():
    # The capture starts between the model's fall of V2 and the board's.
    export(*part(), "--from", "0:100:70", "--to", "0:200:0", draft_v2_fall_clock=66 + 12,
           obclp_rise_clock=47 - 3)
    result = compare(*part(), "--capture", "board.vcd", "--start", "0:100:0")
    assert causes(result, "message", "parameter") == [
        ("V2 falls 12 clocks late in every line", "draft_v2_fall_clock"),
        ("OBCLP rises 3 clocks early in every line", "obclp_rise_clock"),
    ]
    assert "draft_v2_fall_clock to 78 clocks" in result["causes"][0]["cure"]

    command = (PROGRAM, "compare", *part(), "--capture", "board.vcd", "--start", "0:100:0")
    assert execute(*command).stdout.count("draft_v2_fall_clock") < 12
    assert execute(*command, "--list").stdout.count("Rise is 3 clocks") == 99  # Lines 101 to 199


@pytest.mark.parametrize("setup, name, value", [
    (SHUTTER, "id_clock", 120),
    (SHUTTER, "draft_transfer_pitch_clocks", 39),
    (SHUTTER, "vd_width_lines", 9),
    (SHUTTER, "hd_width_clocks", 120),
    (FRAME, "sweep_start_clock", 60),
    (part("cxd2457r"), "clocks_per_line", 1272),
])
def test_one_wrong_number_is_one_cause(setup, name, value):
    result = compare(*setup, "--capture", export(*setup, *MID_FIELD, **{name: value}))
    assert causes(result, "parameter") == [(name,)]


def test_a_glitch_and_a_dead_probe_blame_no_parameters_value():
    def edit(changes):
        moved = move("V4", 255, 61, -1)(changes)
        return [change for change in moved if change[1] != "V2" or change[0] == 0]

    dead, glitch = edited(edit)["causes"]
    assert (dead["message"], dead["assumed"]) == ("V2 never moves", False)
    assert glitch["message"] == "V4 rises 1 clock early at 0:255:61" and "glitch" in glitch["cure"]


@pytest.mark.parametrize("setup", [
    part(SMD=1, SHD=200), part(MODE="frame", SMD=1, SHD=500), part(MODE="af1"),
    part("cxd2457r"), part("cxd2437tq"), part("lr38620"), part("icx412aq", EXTRA_FIELDS=2),
    part("icx412aq", MODE="frame", SUB_PULSES=100), part("tcd1304"), part("icx424"),
], ids=" ".join)
def test_a_capture_gives_the_figures_of_the_board_that_made_it(setup):
    board = cli_json("report", *setup)
    export(*setup, "--from", "0:1:7", "--to", f"{3.1 / board['frame_rate_hz']:.6f}s")
    # Only the part is given, and none of the board's settings.
    measured = cli_json("report", *setup[:2], "--capture", "board.vcd")
    assert board.keys() <= measured.keys()
    for key in ("frame_rate_hz", "exposure_s"):
        assert measured[key] == pytest.approx(board[key], rel=1e-6), key
    for key in ("clocks_per_line", "lines_per_field", "field_clocks", "exposure_clocks"):
        assert measured[key] == board[key], key


@pytest.mark.parametrize("setup, signals", [
    (part(), "V1A"), (part(MODE="frame"), "V2"), (part("cxd2437tq"), "XV1"),
    (part("kaf1603"), "V1,V2"), (part("icx412aq"), "V4"),
])
def test_a_vertical_clock_gives_the_line_where_there_is_no_sync(setup, signals):
    resample(export(*setup, "--signals", signals), "board.csv")
    found = cli_json("report", *setup, "--capture", "board.csv")
    assert found["clocks_per_line"] == cli_json("report", *setup)["clocks_per_line"]


def test_a_board_with_no_model_is_measured():
    # Lines of 100 us, fields of 50 lines, SUB in lines 0 to 19, and a readout in line 40.
    rows = ["Time [us],VD,HD,SUB,V1A_VH"]
    for line in range(-60, 100):
        for micro in (0, 10, 20, 30):
            levels = (line % 50 > 0, micro > 0, line % 50 < 20 and micro == 10,
                      line % 50 == 40 and micro == 20)
            rows.append(f"{line * 100 + micro}," + ",".join(str(int(on)) for on in levels))
    Path("board.csv").write_text("\n".join(rows) + "\n")
    board = ("report", *part("icx412aq"), "--capture", "board.csv")
    found = cli_json(*board)
    assert [found[key] for key in ("line_s", "lines_per_field", "frame_rate_hz", "exposure_s")] == (
        pytest.approx([100e-6, 50, 200, 2110e-6]))
    assert [e["start_s"] for e in found["exposures"]] == pytest.approx([-3.08e-3, 1.92e-3, 6.92e-3])
    assert not found["pixel_clock_measured"] and not found["exposures"][0]["assumed"]

    assert cli_json(*board, "--map", "SUB=")["exposures"][0]["assumed"]
    assert cli_json(*board, "--from", "13ms")["field_rate_hz"] is None
    assert "Not shown" in cli(*board, "--from", "13ms")
    assert "--at" in refusal(*board, "--at", "1ms")


def test_the_pixel_clock_is_measured_where_a_channel_shows_it():
    export(*part(), "--to", "0:6:0", "--signals", "HD,H1", oscillator_hz="30MHz")
    resample("board.vcd", "board.csv", hertz=200e6)
    found = cli_json("report", *part(), "--capture", "board.csv")
    assert found["pixel_clock_hz"] == pytest.approx(15e6, rel=1e-4)
    assert (found["pixel_clock_measured"], found["clocks_per_line"]) == (True, 2288)
