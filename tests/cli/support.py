"""Runs the real command line. Meson says where it is."""

import json
import os
import subprocess
from pathlib import Path

PROGRAM = os.environ["CCD_TIMING"]
SOURCE = Path(os.environ["CCD_SOURCE_DIR"])
SANITIZED = os.environ.get("CCD_SANITIZE", "none") not in ("none", "")


def execute(*command, env=None, **options):
    """Runs any program. `env` adds to the environment."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run(
        [str(word) for word in command],
        env={**os.environ, **(env or {})},
        encoding="utf-8",
        timeout=120,
        **options,
    )


def tool(*command, **options):
    """The output of a program that must succeed."""
    result = execute(*command, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def cli(*arguments, **options):
    return tool(PROGRAM, *arguments, **options)


def cli_json(*arguments, **options):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(cli(*arguments, "--json", **options), parse_constant=refuse)


def refusal(*arguments, **options):
    """The message for bad input, which gives status 2 and no result."""
    result = execute(PROGRAM, *arguments, **options)
    assert result.returncode == 2, result.stderr
    assert not result.stdout
    return result.stderr


def part(device="cxd2492r", **settings):
    """SETUP, as arguments."""
    return ["--device", device, *(f"--set={name}={value}" for name, value in settings.items())]


def settings_file(name="camera.json", **content):
    Path(name).write_text(json.dumps({"device": "cxd2492r", **content}, indent=1))
    return name


def peak_memory_mib(*arguments):
    """Measured by GNU time, because a child of this process would be charged for Python too."""
    tool("/usr/bin/time", "-f", "%M", "-o", "peak", PROGRAM, *arguments)
    return int(Path("peak").read_text()) / 1024
