"""Words in and out: decode, encode, the wires in a VCD, and the C header."""

import json
import re
from pathlib import Path

import pytest
from support import (PROGRAM, SANITIZED, SOURCE, cli, cli_json, execute, part, peak_memory_mib,
                     refusal, settings_file, tool)

HOLD = SOURCE / "data/examples/cxd2457r-ten-minute-exposure.json"

# Wires as clock, data and strobe; the length; and two words, worked out from the datasheets.
PORTS = {
    "cxd2492r": ("SCK", "SSI", "SEN", 48, [0x001400002081, 0x00000C801581]),
    "cxd2457r": ("SSK", "SSI", "SEN", 40, [0x6700001881, 0x7D00000281]),
    "cxd2437tq": ("DCLK", "DATA", "STRB", 13, [0x1064, 0x0803]),
    "lr38620": ("ED1", "ED2", "ED0", 25, [0x0000192, 0x0000015]),
}


def decode(*arguments):
    """The exit status, the result, and each code's severity."""
    result = execute(PROGRAM, "decode", *arguments, "--json")
    assert result.returncode in (0, 1), result.stderr
    answer = json.loads(result.stdout)
    return result.returncode, answer, {d["code"]: d["severity"] for d in answer["diagnostics"]}


def words_of(answer):
    return [int(word["hex"], 16) for word in answer["words"]]


def test_decode_gives_only_the_fields_of_its_words():
    status, answer, codes = decode("cxd2492r", "001400000081h")
    assert (status, codes) == (0, {})
    assert [(w["name"], w["hex"]) for w in answer["words"]] == [("control", "0x001400000081")]
    assert answer["settings"] == {"MODE": 0, "SMD": 0, "PTSG": 0, "CDAT": 0, "LDAD": 1, "STB": 0}


@pytest.mark.parametrize("arguments, code, severity, sets", [
    (["cxd2492r", "0x001400000082"], "word-chip-id", "error", False),
    (["cxd2492r", "0x001400000281"], "word-category", "error", False),
    (["cxd2492r", "0x801400000081"], "reserved-bit", "warning", True),
    (["cxd2457r", "0x0000000281"], "word-checksum", "warning", True),
    (["cxd2457r", "0x0000000281", "--set", "CHKSUM=1"], "word-checksum", "error", False),
    (["cxd2457r", "0x7A00010481", "0x0000000281"], "word-checksum", "error", True),
])
def test_decode_judges_words(arguments, code, severity, sets):
    status, answer, codes = decode(*arguments)
    assert codes == {code: severity}
    assert status == (severity == "error")
    assert bool(answer["settings"]) == sets


def test_a_refused_word_sets_nothing_but_the_checksum_switch():
    assert decode("cxd2457r", "0x0000032281", "--set", "CHKSUM=1", "-o", "kept.json")[0] == 1
    assert cli_json("report", "kept.json")["settings"]["HSHUT"] == 0

    # FVFS 1 and CHKSUM 0 with a wrong checksum, of which the datasheet loads CHKSUM alone.
    _, answer, _ = decode("cxd2457r", "0x0000200481", "0x0000032281", "--set", "CHKSUM=1")
    assert answer["settings"] == {"HSHUT": 100, "CHKSUM": 0}


@pytest.mark.parametrize("part, word, fixed_by_datasheet", [
    ("cxd2457r", "0xFF00008081", False),  # D15 is not described
    ("cxd2457r", "0x5F00200081", False),  # D21 is "invalid data"
    ("cxd2457r", "0x7308000481", False),  # System D27 is not described
    ("cxd2457r", "0x5D00200281", True),   # Shutter D21: "Input 0"
    ("cxd2457r", "0x7700040481", True),   # System D18: "Input 0"
    ("cxd2492r", "0x001000000081", False),  # D34 has only a value after reset
    ("cxd2492r", "0x000080000181", False),  # D31 is a dummy
    ("lr38620", "0x400", True),  # D10: "Fix to L level"
])
def test_reserved_bits_are_wrong_only_where_a_value_is_fixed(part, word, fixed_by_datasheet):
    finding, = decode(part, word)[1]["diagnostics"]
    assert finding["code"] == "reserved-bit"
    assert ("wrong value" in finding["message"]) == fixed_by_datasheet
    assert finding["assumed"] != fixed_by_datasheet


def test_every_choice_can_be_set_by_the_value_that_describe_lists():
    for setting in cli_json("describe", "icx412aq")["settings"]:
        for choice in setting.get("choices", ()) if setting["kind"] == "option" else ():
            report = cli_json("report", *part("icx412aq", **{setting["name"]: choice["value"]}))
            assert report["settings"][setting["name"]] == choice["name"]


def test_decode_takes_bytes_or_short_words_as_arguments():
    assert words_of(decode("cxd2492r", *"81 00 00 00 28 00".split())[1]) == [0x001400000081]
    assert words_of(decode("lr38620", "0x2", "0x1")[1]) == [2, 1]


@pytest.mark.parametrize("arguments, cause", [
    ([], "Name a part"),
    (["cxd2492r"], "either words or --capture"),
    (["cxd2492r", "zz"], "not a word"),
    (["cxd2437tq", "0x2000"], "13 bits"),
    (["icx412aq", "0x81"], "no serial words"),
    (["cxd2492r", "0x81", "--spelling", "spi"], "spi-msb"),
])
def test_decode_refuses(arguments, cause):
    assert cause in refusal("decode", *arguments)


def test_encode_says_what_is_assumed_and_decode_saves_it():
    text = cli("encode", *part("cxd2457r", HSHUT=199), "--spelling", "spi-msb")
    assert "bit order is assumed" in text and "rule is assumed" in text
    known = cli("encode", *part("cxd2457r"), "--spelling=wire", "--param=bit_order=d00-first")
    assert "bit order" not in known
    cli("decode", "cxd2457r", text, "-o", "saved.json")
    assert cli_json("report", "saved.json")["settings"]["HSHUT"] == 199


def export_words(device, *options):
    events = [{"at": f"{i + 1}ms", "word": hex(word)} for i, word in enumerate(PORTS[device][4])]
    name = settings_file(device=device, events=events)
    cli("export", name, "--to", "2100us", "-o", "words.vcd", *options)


@pytest.mark.parametrize("device", PORTS)
@pytest.mark.parametrize("order", ["first", "last"])
def test_sigrok_and_decode_read_the_words_from_a_vcd(device, order):
    clock, data, strobe, length, words = PORTS[device]
    parameter = f"--param=bit_order=d00-{order}"
    export_words(device, parameter, f"--signals={clock},{data},{strobe}")
    mode = 0 if device == "lr38620" else 1
    decoder = (f"spi:clk={clock}:mosi={data}:cpol={mode}:cpha={mode}:wordsize={length}"
               f":bitorder={'lsb' if order == 'first' else 'msb'}-first")
    decoder += f":cs={strobe}" if strobe == "SEN" else ""
    printed = tool("sigrok-cli", "-I", "vcd:downsample=25", "-i", "words.vcd", "-P", decoder,
                   "-A", "spi=mosi-data")
    assert [int(line.split()[-1], 16) for line in printed.splitlines()] == words

    _, answer, codes = decode(device, "--capture", "words.vcd", parameter)
    assert words_of(answer) == words
    assert [word["time_s"] for word in answer["words"]] == pytest.approx([0.001, 0.002])
    assert not [code for code in codes if code.startswith("serial-")]


def write_capture(changes, end):
    """As sigrok writes it, with `changes` as (ns, channel, level)."""
    marks = {"MOSI": "#", "CLK": "%", "CS#": "&"}
    lines = ["$timescale 1 ns $end"]
    lines += [f"$var wire 1 {mark} {name} $end" for name, mark in marks.items()]
    lines.append("$enddefinitions $end")
    for time in sorted({change[0] for change in changes}):
        lines.append(f"#{time} " + " ".join(f"{v}{marks[c]}" for t, c, v in changes if t == time))
    Path("bus.vcd").write_text("\n".join(lines) + f"\n#{end}\n")
    return ["--capture=bus.vcd", "--map=SSI=MOSI", "--map=SSK=CLK", "--map=SEN=CS#"]


def bus(word=0x7D00000281, bits=40, period=400, setup=200, lead=301, lag=300, gap=301, start=1000):
    """Two words, lowest bit first, from a port whose clock rests low."""
    changes = [(0, "MOSI", 0), (0, "CLK", 0), (0, "CS#", int(start > 0))]
    for _ in range(2):
        changes.append((start, "CS#", 0))
        for bit in range(bits):
            rise = start + lead + bit * period
            changes += [(rise - setup, "MOSI", word >> bit & 1), (rise, "CLK", 1),
                        (rise + period // 2, "CLK", 0)]
        changes.append((rise + lag, "CS#", 1))
        start = rise + lag + gap
    return write_capture(changes, start + 1000)


@pytest.mark.parametrize("code, passes, trips", [
    ("serial-data-setup", {"setup": 20}, {"setup": 19}),
    ("serial-data-hold", {"setup": 380}, {"setup": 381}),
    ("serial-strobe-lead", {"lead": 20, "gap": 300, "lag": 301}, {"lead": 19}),
    ("serial-strobe-setup", {"lag": 20}, {"lag": 19}),
    ("serial-clock-rate", {"period": 134, "setup": 67}, {"period": 133, "setup": 67}),
    ("serial-word-length", {}, {"bits": 39}),
    ("serial-no-words", {}, {"bits": 8}),
])
def test_a_capture_is_held_to_the_ports_limits(code, passes, trips):
    assert decode("cxd2457r", *bus(**passes))[::2] == (0, {})
    status, _, codes = decode("cxd2457r", *bus(**trips))
    assert (status, codes[code]) == (1, "error")


def test_data_that_changes_with_the_sampling_edge_is_a_fault():
    capture = bus(word=0x9E8D7C6B5A, setup=0, start=0)
    status, answer, codes = decode("cxd2457r", *capture)
    assert (status, answer["settings"]) == (1, {})
    assert codes == {"serial-data-setup": "error", "word-chip-id": "error"}
    _, answer, codes = decode("cxd2457r", *capture, "--clock-edge", "falling")
    assert words_of(answer) == [0x9E8D7C6B5A] * 2
    assert codes == {"word-chip-id": "error"}


def test_a_word_that_the_capture_cuts_is_left_out():
    export_words("cxd2492r", "--from", "995us")
    status, answer, codes = decode("cxd2492r", "--capture", "words.vcd")
    assert (status, codes["serial-word-cut"]) == (0, "warning")
    assert words_of(answer) == PORTS["cxd2492r"][4][1:]


def test_a_missing_wire_names_the_option_and_the_capture_is_never_overwritten():
    capture = bus()
    assert "--map SEN=" in refusal("decode", "cxd2457r", *capture[:3])
    assert "overwrite" in refusal("decode", "cxd2457r", *capture, "-o", "bus.vcd")


def test_spi_names_need_no_map_and_data_meant_for_the_other_edge_says_so():
    capture = bus(word=0x9E8D7C6B5A, setup=0, start=0)[:1]
    messages = execute(PROGRAM, "decode", "cxd2457r", *capture).stderr
    assert "MOSI is taken as SSI" in messages and "--clock-edge falling" in messages
    assert words_of(decode("cxd2457r", *capture, "--clock-edge=falling")[1]) == [0x9E8D7C6B5A] * 2
    assert "--clock-edge" not in execute(PROGRAM, "decode", "cxd2457r", *bus()).stderr


def test_words_can_be_piped():
    answer = cli_json("decode", "cxd2492r", "-", input="0x001400002081\r\n0x00000C800181\r\n")
    assert (answer["settings"]["SMD"], answer["settings"]["SHD"]) == (1, 200)


@pytest.mark.parametrize("suffix", ["vcd", "csv"])
def test_an_export_says_where_to_start_for_a_word_that_it_cuts(suffix):
    name = settings_file(events=[{"at": 0, "set": {"SHD": 200}}])

    def export(*options):
        return execute(PROGRAM, "export", name, "--to=1ms", "-o", f"a.{suffix}", *options).stderr

    start = re.search(r"event 1 .* export from (\S+)\.", export())[1]
    assert "event 1" not in export("--signals=HD") + export("--from", start)
    assert words_of(decode("cxd2492r", "--capture", f"a.{suffix}")[1]) == [0x00000C800181]


@pytest.mark.parametrize("setup, events, start", [
    (part(), [{"at": "40 ms", "set": {"RST": 0}, "width": "1 ms"},
              {"at": "50 ms", "set": {"MODE": 3}}], "5 ms"),
    (part(RST=0), [{"at": "7 ms", "set": {"RST": 1}}, {"at": "9 ms", "set": {"SMD": 1}}], "0"),
    (part("cxd2437tq", SMD2=1, SHUTTER=50), [
        {"at": "30 ms", "set": {"SHUTTER": 60}},
        {"at": "110 ms", "set": {"TRIG": 0}, "width": "200 us"}], "5 ms"),
])
def test_captured_input_pins_are_replayed_too(setup, events, start):
    board = settings_file("board.json", device=setup[1], events=events)
    cli("export", board, *setup[2:], "--from", start, "--to=220ms", "-o", "board.vcd")
    result = execute(PROGRAM, "decode", *setup, "--capture=board.vcd", "-o", "replay.json")
    assert (result.returncode, result.stderr) == (0, "")
    assert cli_json("compare", "replay.json", "--capture=board.vcd")["differences"] == []
    cli("decode", setup[1], "--settings=replay.json", "--capture=board.vcd", "-o", "again.json")
    assert len(json.loads(Path("again.json").read_text())["events"]) == len(events) + sum(
        "width" in event for event in events)


def test_a_trigger_is_replayed_from_a_capture_with_no_serial_wires():
    setup = part("cxd2437tq", SMD2=1, SHUTTER=50)
    board = settings_file(device="cxd2437tq",
                          events=[{"at": "20 ms", "set": {"TRIG": 0}, "width": "200 us"}])
    cli("export", board, *setup, "--signals=VD,HD,XSG,BUSY,TRIG", "--to=200ms", "-o", "board.vcd")
    cli("decode", *setup, "--capture=board.vcd", "-o", "replay.json")
    assert cli_json("compare", "replay.json", "--capture=board.vcd")["differences"] == []


def replayed(*options):
    """The events saved from a capture of a board that changes its drive mode, and the messages."""
    events = [{"at": "1:100:7", "set": {"MODE": 3}}, {"at": "2:500:2000", "set": {"SHD": 9}},
              {"at": "3:20:300", "set": {"SHD": 8}}]
    cli("export", settings_file(events=events), "--param=oscillator_hz=35997000", "--from=0:150:0",
        "--to=3:90:0", "-o", "board.vcd", *options)
    result = execute(PROGRAM, "decode", "cxd2492r", "--capture=board.vcd", "-o", "replay.json")
    assert result.returncode == 0, result.stderr
    return json.loads(Path("replay.json").read_text())["events"], result.stderr


def test_captured_words_become_events_at_their_lines_despite_a_slow_crystal():
    events, messages = replayed("--signals=VD,HD,SEN,SCK,SSI")
    assert [int(event["word"], 16) for event in events] == [0x1400000C81, 0x900181, 0x800181]
    for event, (field, line, clock) in zip(events, [(1, 100, 7), (2, 500, 2000), (3, 20, 300)]):
        at = [int(number) for number in event["at"].split(":")]
        assert at[:2] == [field, line] and at[2] - clock in (0, 1)
    assert not messages
    assert cli_json("report", "replay.json", "--at=3:0:0")["settings"]["MODE"] == 3


def test_without_sync_the_events_count_from_the_captures_start():
    events, messages = replayed("--signals=SEN,SCK,SSI")
    assert len(events) == 3 and ":" not in events[0]["at"]
    assert "count from its start" in messages


def test_a_zoomed_chart_names_the_fields_of_a_word():
    def labels(*arguments):
        svg = cli("export", *arguments, "--format=svg", "-o", "-")
        return set(re.findall(r">([^<]+)</text>", svg))

    assert not {"SEN", "Word", "Bit", "Deadline"} & labels(*part())
    name = settings_file(events=[{"at": "0:100:300", "set": {"SHD": 200}}])
    assert {"Deadline", "send by ≈ 1:1:0"} <= labels(name) and "SEN" not in labels(name)
    assert {"SEN", "SCK", "SSI", "Word", "Bit", "SHD = 200", "SVD = 0", "0", "1"} <= labels(
        name, "--chart=v", "--from=0:100:60", "--to=0:100:320")


TITLE = 'a */ b /* c ??/\n#error "x" \u202e \\\n\t%s %n ü\\'


@pytest.mark.parametrize("device, event", [
    ("cxd2492r", {"MODE": 3, "SHD": 9, "RST": 1}),
    ("cxd2457r", {"3MCK": 1}),
    ("cxd2437tq", {"TRIG": 0}),
    ("lr38620", None),
    ("icx412aq", {"SUB_PULSES": 20}),
])
def test_the_header_compiles_without_warnings(device, event):
    events = [{"at": "1:50:0", "set": event, "label": TITLE}] if event else []
    cli("export", settings_file(device=device, title=TITLE, events=events), "-o", "ccd.h")
    Path("twice.c").write_text('#include "ccd.h"\n#include "ccd.h"\n')
    for compiler in ("gcc", "clang"):
        for language in (["-xc", "-std=c99"], ["-xc++", "-std=c++11"]):
            tool(compiler, *language, "-Wall", "-Wextra", "-pedantic", "-Werror", "-fsyntax-only",
                 "twice.c", *(["ccd.h"] if compiler == "gcc" else []))


def test_the_header_holds_the_words_deadlines_and_exposures():
    events = [{"at": "2:100:0", "set": {"HSHUT": 5}},
              {"at": "1ms", "set": {"DSGAT": 0}, "width": "2ms"}]
    settings = {"FHIGH": 1, "FINE": 1}
    cli("export", settings_file(device="cxd2457r", settings=settings, events=events), "-o", "ccd.h")
    assert re.search("bit order is assumed.*rule is assumed", Path("ccd.h").read_text(), re.DOTALL)
    Path("use.c").write_text(r"""
        #include "ccd.h"
        #include <stdio.h>
        int main(void) {
            const uint8_t bytes[] = CXD2457R_MODE_SPI_MSB;
            const cxd2457r_step *s = cxd2457r_steps;
            printf("%llX %02X\n", (unsigned long long)CXD2457R_MODE_WORD, bytes[4]);
            for (int i = 0; i < 2; i++)
                printf("%d %d %d\n", s[i].action == CXD2457R_SET_DSGAT, (int)s[i].value,
                       (int)s[i].at.ns);
            printf("%d %d:%d:%d\n", CXD2457R_STEP_COUNT, s[2].deadline.field, s[2].deadline.line,
                   s[2].deadline.clock);
            for (int i = 0; i < CXD2457R_EXPOSURE_COUNT; i++)
                if (cxd2457r_exposures[i].wanted_ns == 4000000)
                    printf("%u\n", cxd2457r_exposures[i].set_hshut);
        }""")
    tool("gcc", "use.c", "-o", "use")
    # 745 is the datasheet's own count for 1/250 s in this mode.
    assert tool("./use").splitlines() == [
        "6700001881 E6", "1 0 1000000", "1 1 3000000", "3 3:8:0", "745"]


def test_the_headers_tables_can_live_in_an_avrs_flash():
    cli("export", HOLD, "-o", "ccd.h")
    Path("use.c").write_text("""
        #include "ccd.h"
        #include <avr/io.h>
        #include <avr/pgmspace.h>
        int main(void) {
            cxd2457r_exposure row;
            cxd2457r_step step;
            memcpy_P(&row, &cxd2457r_exposures[PINB], sizeof row);
            memcpy_P(&step, &cxd2457r_steps[PINC], sizeof step);
            return row.spi_msb_shutter[0] + step.spi_msb[0];
        }""")

    def ram_bytes(*options):
        tool("avr-gcc", "-mmcu=atmega328p", "-std=c99", "-Os", "-Wall", "-Wextra", "-pedantic",
             "-Werror", *options, "use.c", "-o", "use.elf")
        return sum(map(int, tool("avr-size", "use.elf").splitlines()[1].split()[1:3]))

    assert ram_bytes() > 1000
    assert ram_bytes("-DCXD2457R_IN_FLASH") == 0


def test_a_sequence_is_listed_with_its_times_deadlines_and_pins():
    events = [{"at": "2:100:0", "set": {"HSHUT": 5}, "label": TITLE},
              {"at": "1ms", "set": {"DSGAT": 0}, "width": "2ms"}]
    name = settings_file(device="cxd2457r", settings={"FHIGH": 1, "FINE": 1}, events=events)
    answer = cli_json("encode", name, "--sequence")
    start, fall, rise, write = answer["writes"]
    assert answer["spi_mode"] == 3
    assert start["at_start"] and start["words"] == cli_json("encode", name)["words"]
    assert [item["pins"] for item in answer["writes"]] == [{"DSGAT": n} for n in (1, 0, 1)] + [{}]
    assert [fall["time_s"], rise["time_s"]] == pytest.approx([1e-3, 3e-3])
    assert fall["deadline_s"] is None and write["label"] == TITLE
    assert write["time_s"] < write["deadline_s"]

    text = cli("encode", name, "--sequence", "--spelling=spi-lsb")
    assert "// DSGAT low" in text and "by ≈ 3:8:0" in text and "SPI mode 3" in text
    assert cli_json("decode", "cxd2457r", text)["settings"]["HSHUT"] == 5


def test_the_starting_words_alone_say_that_there_is_more():
    assert "--sequence" in cli("encode", HOLD)
    assert "--sequence" not in cli("encode", *part())
    assert "takes no --at" in refusal("encode", HOLD, "--sequence", "--at=1ms")
    held = [cli_json("decode", "cxd2457r", write["words"][0]["hex"])["settings"]["NSG"]
            for write in cli_json("encode", HOLD, "--sequence")["writes"][1:]]
    assert held == [1, 0]


def test_the_wires_of_the_most_events_fit_in_100_mib():
    events = [{"at": f"{2000000 + i * 30011 + i * i % 977}e-9",
               "word": hex(0x181 | i * 2654435761 % 2**21 << 10)} for i in range(100000)]
    name = settings_file(events=events)
    peak = peak_memory_mib("export", name, "--signals=SEN,SCK,SSI", "-o", "all.vcd")
    edges = {each["name"]: each["edges"] for each in cli_json("inspect", "all.vcd")["signals"]}
    assert edges["SCK"] == 48 * edges["SEN"] > 0
    # A sanitizer's own memory would swamp the figure.
    assert SANITIZED or peak < 100
