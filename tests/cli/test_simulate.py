"""The picture, measured in its files by the ICX412AQ datasheet's own methods."""

import array
import json
import math
import struct
import sys
import zlib
from pathlib import Path
from statistics import mean

import pytest
from PIL import Image

from support import (PROGRAM, SANITIZED, SOURCE, cli, cli_json, execute, part, peak_memory_mib,
                     refusal, settings_file)

FRAME = part("icx412aq", MODE="frame")
FAST = part("icx412aq")
COLD = "--temperature=-100"
STILL = SOURCE / "data/examples/icx412aq-still.json"


class Raw:
    """A PGM's pixels, in millivolts."""

    def __init__(self, *arguments):
        self.figures = cli_json("simulate", *arguments, "-o", "raw.pgm")
        magic, size, most, self.data = Path("raw.pgm").read_bytes().split(b"\n", 3)
        assert (magic, most) == (b"P5", b"65535")
        self.width, self.height = map(int, size.split())
        self.counts = array.array("H", self.data)
        if sys.byteorder == "little":
            self.counts.byteswap()
        assert len(self.counts) == self.width * self.height
        assert (self.width, self.height) == (self.figures["width"], self.figures["height"])

    def at(self, x, y):
        return self.counts[y * self.width + x] / 10

    def cell(self, x=1000, y=100):
        return [self.at(x + i, y + j) for j in (0, 1) for i in (0, 1)]

    def column(self, x):
        return [count / 10 for count in self.counts[x::self.width]]


def exposure_s(setup):
    return cli_json("report", *setup)["exposure_s"]


def own_part(device, change):
    content = json.loads((SOURCE / f"data/devices/{device}.json").read_text())
    change(content)
    Path("own.json").write_text(json.dumps({**content, "id": "own"}))
    return ["--device", "./own.json"]


def test_sensitivity_by_method_1():
    setup = part("icx412aq", MODE="frame", SUB_PULSES=797)
    seconds = exposure_s(setup)
    assert seconds == pytest.approx(1 / 100, rel=0.02)
    red, green_r, green_b, blue = Raw(*setup, "--scene=flat").cell()
    green = (green_r + green_b) / 2
    # The datasheet's lens is open, so a little smear is part of its figure, and of ours.
    assert green / seconds / 30 == pytest.approx(455, rel=0.005)
    assert 0.4 <= red / green <= 0.7 and 0.35 <= blue / green <= 0.65


def test_saturation_by_method_2():
    raw = Raw(*FRAME, "--scene=flat", f"--light={20 * 150 / (455 * 6)}")
    assert min(raw.counts) == max(raw.counts) == 5000
    assert raw.figures["saturated_fraction"] == 1 and raw.figures["assumed"] is False


@pytest.mark.parametrize("celsius, mv", [(60, 10), (53, 5), (25, 10 / 32)])
def test_dark_signal_by_method_5(celsius, mv):
    figures = cli_json("simulate", *FRAME, "--scene=dark", f"--temperature={celsius}")
    assert figures["mean_mv"] == pytest.approx(mv, rel=0.005)


@pytest.mark.parametrize("setup, stated_db, within", [(FRAME, -92, 0.1), (FAST, -82.5, 1)])
def test_smear_by_method_3(setup, stated_db, within):
    """A band of a tenth of the height stands for the datasheet's division by ten. The light is ten
    times the datasheet's, so that a count is a small part of the smear."""
    trial = Raw(*setup, "--scene=flat", "--light=0.05", COLD).cell()
    light = 0.05 * 150 / max(trial)
    average = mean(trial) * light / 0.05
    band = Image.new("L", (1, 10))
    band.putpixel((0, 5), 255)
    band.save("band.png")
    column = Raw(*setup, "--scene=band.png", f"--light={5000 * light}", COLD).column(1000)
    smear = max(column[:len(column) * 4 // 10] + column[len(column) * 7 // 10:])
    assert 20 * math.log10(smear / average / 5000) == pytest.approx(stated_db, abs=within)


def test_a_spot_smears_its_own_columns_only():
    raw = Raw(*FAST, "--scene=spot", COLD)
    assert raw.at(1044, 129) == 500
    assert 10 < raw.at(1044, 10) < 100 and raw.at(1044, 250) == pytest.approx(raw.at(1044, 10), 0.1)
    assert max(raw.column(900)) == 0


def test_binned_rows_add():
    raw = Raw(*FAST, "--scene=flat", "--light=0.1", COLD)
    assert max(raw.cell()) == pytest.approx(2 * 45.5, rel=0.005)


@pytest.mark.parametrize("setup", [
    FAST, part("icx412aq", MODE="af2"), part("cxd2492r", MODE=4, CDAT=100),
    part("cxd2492r", MODE=1), part("cxd2457r"), part("cxd2437tq"), part("lr38620"),
    part("icx424", BIN_Y=2), part("tcd1304"), part("ilx511"),
    part("kaf1603", BIN_X=3, BIN_Y=2, ROI_WIDTH=900, ROI_Y=100, ROI_HEIGHT=50),
], ids=" ".join)
def test_every_part_gives_the_lines_that_it_reports(setup):
    output = cli_json("report", *setup)["output"]
    figures = cli_json("simulate", *setup, "--light=0.1", "-o", "picture.png")
    assert (figures["width"], figures["height"]) == (output["columns"], output["lines"])
    assert figures["assumed"] is (setup[1] != "icx412aq") and figures["problem"] is None
    assert Image.open("picture.png").getcolors(maxcolors=2) is None  # There are more


def test_an_assumed_response_is_said_to_be():
    assert "is assumed" in cli("simulate", *part("tcd1304"))


def test_a_region_shows_its_own_part_of_the_scene():
    scene = Image.new("L", (4, 4))
    scene.putpixel((1, 2), 255)
    scene.save("square.png")
    setup = part("kaf1603", ROI_X=380, ROI_WIDTH=8, ROI_Y=508, ROI_HEIGHT=8, BIN_X=2, BIN_Y=2)
    raw = Raw(*setup, "--scene=square.png", "--light=0.01", COLD)
    assert list(raw.counts) == [0] * 8 + [0, 0, 546, 546] * 2  # 4 × 455 mV × 0.01 × 0.1 s × 30


def test_two_fields_are_woven_in_order():
    ramp = Image.new("L", (1, 155))
    ramp.putdata(range(100, 255))
    ramp.save("ramp.png")
    raw = Raw(STILL, "--scene=ramp.png", "--light=0.5", COLD)
    greens = [raw.at(1 - y % 2, y) for y in range(raw.height)]
    assert raw.height == 1550 and greens == sorted(greens) and greens[-1] > 5 * greens[0] > 0


def test_unequal_fields_make_a_comb():
    """With no mechanical shutter, the B field collects for one field longer."""
    setup = settings_file(device="icx412aq", settings={"SUB_PULSES": 100},
                          events=[{"at": "2:200:0", "set": {"MODE": "frame", "SUB_PULSES": 0}}])
    arguments = [setup, "--at=3:0:0", "--scene=flat", "--light=0.1", COLD]
    _, green_a, green_b, _ = Raw(*arguments).cell()
    assert green_b - green_a == pytest.approx(45.5 * 30 * 0.1001, rel=0.01)
    cli("simulate", *arguments, "-o", "comb.png")
    comb = Image.open("comb.png")
    assert comb.getpixel((9, 101))[1] > comb.getpixel((9, 100))[1] + 40


def test_a_missing_sweep_leaves_older_pictures():
    setup = [*part("icx412aq", MODE="af2"), "--scene=flat", "--light=0.1", COLD]
    clean = Raw(*setup)
    mixed = Raw(*setup, "--param=af2_ntsc_sweep_stages=0", "--param=af2_ntsc_shift_stages=20")
    assert clean.figures["problem"] is None and "older picture" in mixed.figures["problem"]
    pictures = max(mixed.counts) / max(clean.counts)
    assert pictures > 1.9 and pictures == pytest.approx(round(pictures), abs=0.1)


def test_a_still_with_no_sweep_keeps_the_previews_smear():
    assert Raw(STILL, "--scene=spot", COLD).at(1044, 10) == 0
    assert Raw(STILL, "--scene=spot", COLD, "--param=frame_sweep_stages=0").at(1044, 10) > 5


def test_a_missing_flush_leaves_dark_charge():
    def dark(flushes):
        return Raw(*part("kaf1603", FLUSHES=flushes), "--scene=dark", "--temperature=60").column(0)

    flushed, unflushed = dark(1), dark(0)
    # The first row waits out the whole of the readout before, and the last one its own.
    assert unflushed[0] - flushed[0] > 0.8 * (flushed[-1] - flushed[0]) > 10


def test_a_full_frame_sensor_streaks_while_its_shutter_is_open():
    lamp = ["--scene=spot", "--light=0.0001", COLD]
    assert Raw(*part("kaf1603"), *lamp).at(768, 1000) == 0
    raw = Raw(*part("kaf1603", SHUTTER="open"), *lamp)
    assert "transfer-in-light" in cli("check", *part("kaf1603", SHUTTER="open"), "--json")
    line_s = 1564 / 4e6 + 3 * 5e-6
    # The last rows pass under all 102 rows of the lamp, for a line each; the first never do.
    assert raw.at(768, 1000) == pytest.approx(455 * 30 * 0.1 * 102 * line_s, rel=0.03)
    assert raw.at(768, 10) < raw.at(768, 1000) / 5 and raw.at(600, 1000) == 0


def test_a_frame_shift_smears_evenly():
    setup = ["--device", SOURCE / "tests/analysis/sensor/ccd47-20.json"]
    raw = Raw(*setup, "--scene=spot", "--light=0.01", COLD)
    assert raw.at(512, 10) == raw.at(512, 1000) > 0 and raw.at(100, 10) == 0


def test_two_outputs_make_one_picture():
    ramp = Image.new("L", (200, 1))
    ramp.putdata(range(50, 250))
    ramp.save("ramp.png")
    raw = Raw("--device", SOURCE / "tests/analysis/sensor/kai2020.json", "--scene=ramp.png",
              "--light=0.1")
    line = list(raw.counts[:raw.width])
    assert line == sorted(line) and line[-1] > 10 * line[0] > 0


def test_nothing_is_invented_where_the_charge_is_lost():
    result = execute(PROGRAM, "simulate", *FAST, "--set=VSUB_CONT=on", "-o", "lost.png", "--json")
    assert result.returncode == 1 and "There is no picture" in result.stderr
    assert json.loads(result.stdout)["height"] == 0 and json.loads(result.stdout)["mean_mv"] is None
    assert not Path("lost.png").exists()


def test_a_part_may_state_its_own_response():
    response = {"sensitivity_mv_per_s": 100000, "saturation_mv": 2000, "dark_mv_per_s": 0,
                "dark_celsius": 25, "dark_doubling_celsius": 8}
    setup = own_part("tcd1304", lambda content: content["sensor"].update(response=response))
    figures = cli_json("simulate", *setup, "--scene=flat")
    assert figures["mean_mv"] == pytest.approx(100000 * exposure_s(setup), rel=1e-4)
    assert figures["assumed"] is False
    response["saturation_mv"] = 0
    setup = own_part("tcd1304", lambda content: content["sensor"].update(response=response))
    assert "saturation_mv" in refusal("simulate", *setup)


def test_fits_holds_the_same_counts():
    raw = Raw(*FAST)
    cli("simulate", *FAST, "-o", "raw.FITS")
    data = Path("raw.FITS").read_bytes()
    cards = [data[i:i + 80].decode("ascii") for i in range(0, 2880, 80)]
    values = [(card[:8].strip(), card[10:30].strip()) for card in cards]
    assert values[:7] == [("SIMPLE", "T"), ("BITPIX", "16"), ("NAXIS", "2"), ("NAXIS1", "2088"),
                          ("NAXIS2", "258"), ("BZERO", "32768"), ("BSCALE", "1")]
    assert ("END", "") in values and len(data) % 2880 == 0
    signed = struct.unpack_from(f">{len(raw.counts)}h", data, 2880)
    assert [count + 32768 for count in signed] == list(raw.counts)


def test_the_png_has_the_scenes_colours_and_proportions():
    cli("simulate", *FAST, "-o", "chart.png")
    chart = Image.open("chart.png")
    assert chart.width == 2088 and chart.height == pytest.approx(1550, abs=8)
    bars = [chart.getpixel((150 + 298 * i, 100)) for i in range(7)]
    assert ["".join(str(int(level > 128)) for level in bar) for bar in bars] == [
        "111", "110", "011", "010", "101", "100", "001"]
    assert max(bars[0]) - min(bars[0]) <= 2


@pytest.mark.parametrize("mode, white", [
    ("1", 1), ("L", 255), ("I;16", 65535), ("LA", (255, 255)), ("RGBA", (255,) * 4),
    ("P", "white")])
def test_every_kind_of_png_is_a_scene(mode, white):
    scene = Image.new(mode, (2, 1), white)
    scene.paste(Image.new(mode, (1, 1), (255, 0) if mode == "LA" else 0) if mode != "P" else
                scene.palette.getcolor((0, 0, 0)), (1, 0, 2, 1))
    scene.save("scène 1.PNG")
    raw = Raw(*part("ilx511"), "--scene=scène 1.PNG", COLD)
    assert raw.at(0, 0) == Raw(*part("ilx511"), "--scene=flat", COLD).at(0, 0) > 0
    assert raw.at(2047, 0) == 0


def png_claiming(width, height):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + header)
            + chunk(b"IDAT" + zlib.compress(bytes(width + 1))) + chunk(b"IEND"))


@pytest.mark.parametrize("content, cause", [
    (b"", "not a PNG"), (b"\xff\xd8\xff\xe0" + bytes(99), "not a PNG"),
    (png_claiming(9, 9)[:45], "cut short"), (png_claiming(9, 9), "damaged"),
    (png_claiming(30000, 30000), "30000 × 30000"), (png_claiming(2000000, 2000000), "too large"),
], ids=range(6))
def test_a_bad_scene_is_refused(content, cause):
    Path("scene.png").write_bytes(content)
    message = refusal("simulate", *FAST, "--scene=scene.png", "-o", "out.pgm")
    assert "scene.png" in message and cause in message and not Path("out.pgm").exists()


@pytest.mark.parametrize("option, cause", [
    ("--scene=chrt", "chart"), ("--scene=none.png", "No such file"), ("--scene=.", "directory"),
    ("--light=-1", "--light"), ("--light=nan", "--light"), ("--temperature=300", "150"),
    ("--output=out.jpg", ".fits"), ("--output=none/out.pgm", "none/out.pgm"),
])
def test_bad_options_are_refused(option, cause):
    assert cause in refusal("simulate", *FAST, option)


def test_the_scene_is_not_overwritten():
    Image.new("L", (1, 1)).save("scene.png")
    assert "overwrite" in refusal("simulate", *FAST, "--scene=scene.png", "-o", "./scene.png")


def test_a_whole_frame_takes_little_memory():
    assert peak_memory_mib("simulate", *FRAME, "-o", "frame.pgm") < (400 if SANITIZED else 100)


def test_a_saved_lighting_is_used_unless_an_option_overrides_it():
    Path("in").mkdir()
    Image.new("RGB", (4, 4), "white").save("in/white.png")
    lighting = {"scene": "white.png", "light": "0.25", "temperature": -100}
    Path("in/a.json").write_text(json.dumps({"device": "icx412aq", "view": {"lighting": lighting}}))
    flat = cli_json("simulate", *FAST, "--scene=flat", "--light=0.25", COLD)["mean_mv"]

    assert cli_json("simulate", "in/a.json")["mean_mv"] == pytest.approx(flat)
    assert cli_json("simulate", "in/a.json", "--light=0.125")["mean_mv"] == pytest.approx(flat / 2)
    assert cli_json("simulate", "in/a.json", "--scene=dark")["mean_mv"] < 0.001
    assert "overwrite" in refusal("simulate", "in/a.json", "-o", "in/white.png")


@pytest.mark.parametrize(
    "lighting, words",
    [({"scene": "gone.png"}, "gone.png"), ({"scene": "flot"}, "flat"), ({"scene": "."}, "PNG"),
     ({"light": -1}, "from 0"), ({"temperature": "hot"}, "temperature"), (3, "lighting")],
)
def test_a_saved_lighting_that_cannot_be_used_only_warns(lighting, words):
    Path("a.json").write_text(json.dumps({"device": "tcd1304", "view": {"lighting": lighting}}))
    result = execute(PROGRAM, "simulate", "a.json")
    assert result.returncode == 0 and words in result.stderr
