"""./run, on a pretend machine: its PATH holds only mocks and a few harmless tools."""

import json
import shutil
from pathlib import Path

import pytest
from support import PROGRAM, SOURCE, execute, settings_file

REAL_TOOLS = "bash basename cat dirname env flock mkdir readlink rm".split()


class Machine:
    def __init__(self, folder):
        self.bin = folder / "bin"
        self.build = folder / "a build"
        self.log = folder / "log"
        for path in (self.bin, self.build / "src/cli", self.build / "src/app"):
            path.mkdir(parents=True)
        self.log.touch()
        for name in REAL_TOOLS:
            (self.bin / name).symlink_to(shutil.which(name))
        (self.build / "src/cli/ccd-timing").symlink_to(PROGRAM)
        self.mock(self.build / "src/app/ccd-timing-explorer")
        for name in ("apt-get", "meson", "ninja"):
            self.mock(name, "echo chatter")
        self.mock("sudo", 'exec "$@"')
        self.mock("id", "echo 0")
        self.lack()

    def mock(self, name, body=""):
        path = self.bin / name
        path.write_text(f'#!/bin/sh\necho "{path.name} $*" >>"{self.log}"\n{body}\n')
        path.chmod(0o755)

    def lack(self, *packages):
        self.mock(
            "dpkg-query",
            f'shift 3; for p; do case " {" ".join(packages)} " in *" $p "*) '
            'echo "not-installed $p";; *) echo "installed $p";; esac; done',
        )

    def run(self, *arguments, input="", **env):
        env = {"PATH": str(self.bin), "CCD_BUILD_DIR": str(self.build), **env}
        return execute(SOURCE / "run", *arguments, env=env, input=input)

    def calls(self, name):
        return [line for line in self.log.read_text().splitlines() if line.split()[0] == name]


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path / "machine")


def test_with_no_display_it_reports_and_draws(machine):
    result = machine.run()
    diagram = machine.build / "cxd2492r-preview.png"
    assert result.returncode == 0, result.stderr
    assert "Exposure" in result.stdout and str(diagram) in result.stdout
    assert diagram.read_bytes().startswith(b"\x89PNG")
    assert not machine.calls("apt-get") and not machine.calls("ccd-timing-explorer")


@pytest.mark.parametrize("variable", ["DISPLAY", "WAYLAND_DISPLAY"])
def test_with_a_display_it_opens_the_example(machine, variable):
    assert machine.run(**{variable: "mock"}).returncode == 0
    assert machine.calls("ccd-timing-explorer")[0].endswith("/data/examples/cxd2492r-preview.json")


def test_cli_keeps_the_callers_folder_streams_and_status(machine):
    machine.lack("meson")
    name = settings_file("my camera.json", settings={"PTSG": 1})
    assert json.loads(machine.run("cli", "report", name, "--json").stdout)["settings"]["PTSG"] == 1
    piped = machine.run("cli", "report", "/dev/stdin", input=Path(name).read_text())
    assert "CXD2492R" in piped.stdout
    assert machine.run("cli", "report", "absent.json").returncode == 2


def test_it_installs_only_what_is_missing_and_needed(machine):
    machine.lack("libjson-c-dev", "meson", "sigrok-cli")
    result = machine.run("cli", "devices")
    update, install = machine.calls("apt-get")
    assert "Installing: meson libjson-c-dev\n" in result.stderr
    assert update.endswith(" update") and install.endswith("recommends meson libjson-c-dev")
    assert not machine.calls("sudo")
    assert "sigrok-cli" in machine.run("setup").stderr


def test_other_users_go_through_sudo_or_are_told_what_to_ask_for(machine):
    machine.lack("meson")
    machine.mock("id", "echo 1000")
    assert machine.run("cli", "devices").returncode == 0
    assert len(machine.calls("sudo")) == 2
    (machine.bin / "sudo").unlink()
    result = machine.run("cli", "devices")
    assert result.returncode == 2 and "apt-get install meson" in result.stderr


def test_a_failed_install_stops_it(machine):
    machine.lack("meson")
    machine.mock("apt-get", "exit 100")
    result = machine.run()
    assert result.returncode == 2 and "Could not install: meson" in result.stderr
    assert not machine.calls("meson")


def test_a_failed_build_shows_why_and_runs_nothing(machine):
    machine.mock("ninja", "echo 'the cause'; exit 1")
    result = machine.run("cli", "devices")
    assert (result.returncode, result.stdout) == (2, "") and "the cause" in result.stderr


def test_elsewhere_it_names_the_packages(machine):
    (machine.bin / "apt-get").unlink()
    result = machine.run("test")
    assert result.returncode == 2
    assert "libgtk-4-dev" in result.stderr and "python3-pytest" in result.stderr
    machine.mock("cc")
    machine.mock("pkg-config")
    assert "cxd2492r" in machine.run("cli", "devices").stdout
