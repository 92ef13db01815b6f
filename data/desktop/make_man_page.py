#!/usr/bin/env python3
"""Write the command line's man page from its own help, so that the two cannot differ."""

import argparse
import os
import re
import subprocess
from pathlib import Path


def read_help(program: Path, *words: str) -> list[str]:
    """The paragraphs of a help text, in English."""
    text = subprocess.run(
        [program.resolve(), *words, "--help"],
        env={**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": ""},
        check=True,
        capture_output=True,
        encoding="utf-8",
    ).stdout
    return text.strip().split("\n\n")


def escape(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    text = re.sub(r"[^\x00-\x7f]", lambda match: rf"\[u{ord(match[0]):04X}]", text)
    return re.sub(r"^\.", r"\\&.", text, flags=re.MULTILINE)


def table_rows(paragraph: str) -> list[tuple[str, str]]:
    return re.findall(r"^  (\S+(?: \S+)*)  +(.*)$", paragraph, re.MULTILINE)


def format_paragraph(paragraph: str) -> list[str]:
    heading, _, body = paragraph.partition("\n")
    if heading in ("Usage:", "Examples:"):
        return [".PP", ".EX", *(escape(line.strip()) for line in body.splitlines()), ".EE"]
    if heading == "Options:":
        return [f".TP\n\\fB{escape(name)}\\fR\n{escape(text)}" for name, text in table_rows(body)]
    return [".PP", escape(paragraph)]


def make_page(program: Path) -> str:
    usage, summary, commands, *closing = read_help(program)
    lines = [
        r'.TH CCD\-TIMING 1 "" "CCD Timing Explorer" "User Commands"',
        ".SH NAME",
        r"ccd\-timing \- " + escape(summary[0].lower() + summary[1:].rstrip(".")),
        ".SH SYNOPSIS",
        *format_paragraph(usage)[1:],
        ".SH DESCRIPTION",
        *map(escape, closing),
        ".SH COMMANDS",
    ]
    for command, _ in table_rows(commands):
        lines.append(f".SS {command}")
        for paragraph in read_help(program, command):
            lines += format_paragraph(paragraph)
    return "\n".join([*lines, ".SH SEE ALSO", r".BR ccd\-timing\-explorer (1)", ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the built ccd-timing")
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    arguments.output.write_text(make_page(arguments.program), encoding="ascii")


if __name__ == "__main__":
    main()
