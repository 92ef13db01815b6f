#!/usr/bin/env python3
"""Write the template for translators, from the C, the .ui files and the JSON data files."""

import argparse
import json
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

TEXT_KEYS = {
    "assumes", "delay", "function", "group", "help", "label", "notice", "reason", "source",
    "summary", "supply", "title",
}
C_KEYWORDS = ["_", "N_", "C_:1c,2", "NC_:1c,2", "g_dngettext:2,3", "g_dpgettext2:2c,3"]


def find_texts(node: object, key: str = "") -> Iterator[str]:
    """Yield each text for people. `key` is the one that holds the node."""
    if isinstance(node, dict):
        for name, child in node.items():
            yield from find_texts(child, name)
    elif isinstance(node, list):
        for child in node:
            yield from find_texts(child, key)
    elif isinstance(node, str) and node and key in TEXT_KEYS:
        yield node


def find_files(root: Path, *patterns: str) -> list[str]:
    return sorted(str(path.relative_to(root)) for each in patterns for path in root.glob(each))


def data_catalogue(root: Path) -> str:
    """The texts of the data files, as a catalogue that xgettext can merge with the rest."""
    places: dict[str, list[str]] = {}
    patterns = [f"data/{folder}/*.json" for folder in ("devices", "examples", "sensors")]
    for name in find_files(root, *patterns):
        for text in find_texts(json.loads((root / name).read_text(encoding="utf-8"))):
            places.setdefault(text, []).append(name)

    entries = ['msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n']
    for text, names in places.items():
        quoted = json.dumps(text, ensure_ascii=False)
        entries.append(f'#: {" ".join(sorted(set(names)))}\nmsgid {quoted}\nmsgstr ""\n')
    return "\n".join(entries)


def write_template(root: Path, package: str, output: Path) -> None:
    xgettext = ["xgettext", "--from-code=UTF-8", "--add-comments=Translators", "--force-po"]
    with tempfile.TemporaryDirectory() as folder:
        code, data = Path(folder, "code.pot"), Path(folder, "data.pot")
        sources = find_files(root, "src/**/*.[ch]", "ui/**/*.ui", "data/desktop/*.in")
        keywords = [f"--keyword={keyword}" for keyword in C_KEYWORDS]
        subprocess.run(
            [*xgettext, *keywords, f"--package-name={package}", "-o", str(code), *sources],
            cwd=root,
            check=True,
        )
        data.write_text(data_catalogue(root), encoding="utf-8")
        msgcat = ["msgcat", "--use-first", "--to-code=UTF-8", "--add-location=file"]
        merged = subprocess.check_output([*msgcat, str(code), str(data)], encoding="utf-8")
    # With no line numbers and no date, the template changes only when a message does.
    output.write_text(re.sub(r'"POT-Creation-Date: .*\n', "", merged, count=1), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path, help="the top of the source tree")
    parser.add_argument("output", type=Path, help="the .pot file, named as the text domain")
    arguments = parser.parse_args()
    write_template(arguments.root, arguments.output.stem, arguments.output)
    print(f"Wrote {arguments.output}")


if __name__ == "__main__":
    main()
