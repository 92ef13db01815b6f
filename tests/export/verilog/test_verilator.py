"""Every kind of module goes through Verilator, and agrees with the model. test_long.py runs whole
frames."""

import random

import hdl
import random_parts
from hdl import Case
from support import SOURCE

TABLES = SOURCE / "tests" / "chips" / "table"


def changing(device, settings, *changes):
    """Each change is written in one field after another."""
    return {"device": str(device), "settings": settings,
            "events": [{"at": f"{i}:0:3", "set": each} for i, each in enumerate(changes)]}


def test_cores_and_players_match_the_model():
    rng = random.Random(16)
    period = rng.randrange(2000, 4000)
    exact = [
        Case("tcd1304", changing("tcd1304", {}, {"SH_PERIOD": period, "ICG_PERIOD": 8 * period}),
             "--pins", "driver", to="2:0:100"),
        Case("ilx511", changing("ilx511", {"EXPOSURE": "2 ms"},
                                {"EXPOSURE": f"{rng.randrange(1100, 3000)} us"}), to="3:0:0"),
        Case("icx412aq", {"device": "icx412aq", "settings": {"MODE": "af2"}}, to="0:21:0"),
        Case("icx424", {"device": "icx424", "settings": {"BIN_Y": 3, "SUB_PULSES": 190}},
             to="0:25:0"),
        Case("computed", changing(TABLES / "computed-part.json", {"EXPOSURE": "1 ms", "ROWS": 6},
                                  {"BIN": 3, "SKIP": 7}), to="2:0:0"),
        Case("busy", changing(TABLES / "busy-part.json", {}, {"MARK": 1, "PULSES": 30},
                              {"TRIPLE": 1}, {"SLEEP": 1, "LIGHT": 0}, {"SLEEP": 0, "EXTRA": 1}),
             to="8:0:0"),
        *(Case(f"random{i}", random_parts.setup(rng, f"random{i}", 8), to="9:0:0")
          for i in range(2)),
    ]
    players = [Case(part, hdl.example(f"{part}-{name}"), to="0:2:0")
               for part, name in [("cxd2492r", "preview"), ("cxd2457r", "full-picture"),
                                  ("cxd2437tq", "focus"), ("lr38620", "preview")]]
    hdl.run_verilator(exact + players)
    for case in exact + players:
        case.assert_matches()
    for case in exact:
        case.assert_same_edges()
    for case in exact[:2]:
        case.assert_framing()


def test_every_part_lints_and_has_no_latch():
    parts = sorted(path.stem for path in (SOURCE / "data" / "devices").glob("*.json"))
    hdl.assert_lints(*(Case(part, {"device": part}) for part in parts))
