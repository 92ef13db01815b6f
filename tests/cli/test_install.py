"""What `meson install` and the .deb hold, used away from the checkout."""

import os
import re
import shlex
from pathlib import Path

import pytest
from support import PROGRAM, SOURCE, cli, execute, settings_file, tool

BUILD = os.environ["CCD_BUILD_DIR"]
ID = "org.ccdtiming.Explorer"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    tool("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", folder)
    return next(folder.rglob("bin/ccd-timing")).parent.parent


def complete(prefix, line):
    words = [str(prefix / "bin/ccd-timing"), *line.split(" ")]
    script = f"""source {shlex.quote(str(prefix))}/share/bash-completion/completions/ccd-timing
        COMP_WORDS=({shlex.join(words)}) COMP_CWORD={len(words) - 1}
        _ccd_timing; echo "${{COMPREPLY[@]}}"
    """
    return tool("bash", "-c", script).split()


def test_every_piece_is_installed(prefix):
    for name in (
        "bin/ccd-timing-explorer",
        f"share/icons/hicolor/scalable/apps/{ID}.svg",
        f"share/mime/packages/{ID}.xml",
        "share/man/man1/ccd-timing-explorer.1",
        "share/ccd-timing-explorer/schemas/settings.schema.json",
        "share/ccd-timing-explorer/schemas/device.schema.json",
        "share/doc/ccd-timing-explorer/docs/window.md",
    ):
        assert (prefix / name).stat().st_size > 0


def test_every_link_in_the_installed_manual_leads_somewhere(prefix):
    links = [
        (page, target)
        for page in (prefix / "share/doc").rglob("*.md")
        for target in re.findall(r"\]\((?!\w+://)([^)#]+)", page.read_text())
    ]
    assert len(links) > 50
    assert [(page.name, to) for page, to in links if not (page.parent / to).exists()] == []


def test_the_installed_program_reads_the_installed_examples(prefix):
    example = prefix / "share/ccd-timing-explorer/examples/cxd2492r-preview.json"
    assert "29.97" in tool(prefix / "bin/ccd-timing", "report", example)


def test_the_desktop_files_pass_their_validators(prefix):
    assert tool("desktop-file-validate", prefix / f"share/applications/{ID}.desktop") == ""
    metainfo = prefix / f"share/metainfo/{ID}.metainfo.xml"
    report = execute("appstreamcli", "validate", "--no-net", metainfo).stdout
    assert "Validation" in report
    # AppStream 1.0 wants a home page, and the project has none.
    assert set(re.findall(r"^[EW]: \S+ (\S+)", report, re.MULTILINE)) <= {"url-homepage-missing"}


def test_the_man_page_has_every_command_and_option(prefix):
    page = prefix / "share/man/man1/ccd-timing.1"
    result = execute("groff", "-man", "-ww", "-Tutf8", "-P-cbou", page)
    assert (result.returncode, result.stderr) == (0, "")
    for command in re.findall(r"^  (\w+)  ", cli("--help"), re.MULTILINE):
        assert f"ccd-timing {command}" in result.stdout
        for option in re.findall(r"^  (?:-., )?(--[\w-]+)", cli(command, "--help"), re.MULTILINE):
            assert option in result.stdout


@pytest.mark.parametrize(
    "line, offered",
    [
        ("des", ["describe"]),
        ("describe cxd24", ["cxd2437tq", "cxd2457r", "cxd2492r"]),
        ("export --the", ["--theme"]),
        ("export --theme = d", ["dark"]),
        ("report -d cxd2457r --set hsh", ["HSHUT="]),
        ("report camera.json -s SV", ["SVD="]),
        ("export --device = cxd2492r --chart chart-1", [f"chart-1{n}" for n in ("", 0, 1, 2)]),
        ("report ", []),
    ],
)
def test_bash_completes(prefix, line, offered):
    settings_file()
    assert complete(prefix, line) == offered


def test_the_deb_names_its_libraries_and_works_unpacked():
    if not re.search(r"libgio\S* => /(usr/)?lib/", tool("ldd", PROGRAM)):
        pytest.skip("this build's libraries are not from the system's packages")
    package = tool(SOURCE / "data/desktop/make-deb", BUILD, ".").strip()
    depends = tool("dpkg-deb", "--field", package, "Depends")
    for library in ("libgtk-4-1", "libjson-c5", "libcairo2", "libc6"):
        assert re.search(rf"\b{library} \(>= ", depends)
    assert "-dev" not in depends

    tool("dpkg-deb", "--extract", package, "unpacked")
    program = next(Path("unpacked").rglob("bin/ccd-timing"))
    tool(program, "export", "--device", "lr38620", "-o", "a.png")
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
