"""What a script can depend on, read from the output of any version of the command line.

A release's interface.txt has a section for each topic: a [heading], the commands that were run,
each after its exit status, and then the names that they printed."""

import collections
import json
import os
import re
import shlex
import subprocess
import textwrap

Section = collections.namedtuple("Section", "commands names")
JSON_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number",
              float: "number"}


def run(program, folder, command):
    """Runs in `folder`, which is also the user's data and configuration folder."""
    home = {"XDG_DATA_HOME": str(folder), "XDG_CONFIG_HOME": str(folder), "LC_ALL": "C.UTF-8"}
    return subprocess.run([program, *shlex.split(command)], cwd=folder, env={**os.environ, **home},
                          capture_output=True, encoding="utf-8", timeout=120)


def key_paths(value, path=""):
    """Each key with its type, such as ".words[].hex:string"."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield from key_paths(member, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from key_paths(item, f"{path}[]")
    yield f"{path}:{JSON_TYPES.get(type(value), 'null')}"


def part_names(text):
    """Each name that a command or a settings file can use, such as "settings/MODE/draft"."""
    part = json.loads(text)
    for kind in ("signals", "words", "settings", "latches", "parameters", "charts"):
        for item in part[kind]:
            name = f"{kind}/{item.get('name') or item['id']}"
            yield name
            yield from (f"{name}/{choice['name']}" for choice in item.get("choices") or [])


def header_names(text):
    code = re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\])*"|#include.*?\n', " ", text, flags=re.S)
    return [name for name in re.findall(r"\b[A-Za-z]\w*", code) if name != "UINT64_C"]


def vcd_names(text):
    return map(":".join, re.findall(r"\$(?:var|scope) (\w+) (?:\d+ \S+ )?(\S+)", text))


READERS = {
    "json": lambda text: key_paths(json.loads(text)) if text else [],
    "flags": lambda text: re.findall(r"(?:^ +|, )(--?[a-z][a-z-]*)", text, flags=re.M),
    "parts": lambda text: [part["id"] for part in json.loads(text)],
    "names": part_names,
    "header": header_names,
    "vcd": vcd_names,
    "csv": lambda text: text.splitlines()[0].replace(" ", "_").split(","),
    "wavejson": lambda text: [row["name"] for row in json.loads(text)["signal"] if row.get("name")],
    "status": lambda text: [],
}


def observe(program, folder, heading, commands):
    """The heading's first word says how to read what the commands print."""
    section = Section([], set())
    for command in commands:
        result = run(program, folder, command)
        section.commands.append((result.returncode, command))
        section.names.update(READERS[heading.split()[0]](result.stdout))
    return section


def is_kept(name, names):
    """A key that was only ever seen as null may have gained a value."""
    if name.endswith(":null"):
        return any(other.startswith(name.removesuffix("null")) for other in names)
    return name in names


def write(path, sections):
    blocks = [
        [f"[{heading}]", *(f"$ {status} {command}" for status, command in section.commands),
         *textwrap.wrap(" ".join(sorted(section.names)), 100, break_long_words=False,
                        break_on_hyphens=False)]
        for heading, section in sections.items()
    ]
    path.write_text("\n\n".join(map("\n".join, blocks)) + "\n")


def read(path):
    sections = {}
    for block in path.read_text().split("\n\n"):
        heading, *lines = block.splitlines()
        section = sections[heading.strip("[]")] = Section([], set())
        for line in lines:
            if line.startswith("$ "):
                _, status, command = line.split(" ", 2)
                section.commands.append((int(status), command))
            else:
                section.names.update(line.split())
    return sections
