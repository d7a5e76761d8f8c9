"""Reads the README and the manual's sources: their sections, examples and tables."""

import re
from typing import NamedTuple

from support import SOURCE

README = SOURCE / "README.md"
PAGES = sorted((SOURCE / "man").glob("*.scd"))
FENCED = re.compile(r"^([ \t]*)```\w*\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)


class Example(NamedTuple):
    document: str
    section: str
    line: int
    text: str

    def __str__(self):
        return f"{self.document}:{self.line}"


def examples(path):
    """Each fenced block, as the reader sees it."""
    source = path.read_text()
    for block in FENCED.finditer(source):
        text = re.sub(f"^{block[1]}", "", block[2], flags=re.MULTILINE)
        if path.suffix == ".scd":
            text = re.sub(r"\\(.)", r"\1", text, flags=re.DOTALL)
        before = source[:block.start()]
        section = list(split_at("#", FENCED.sub("", before)))[-1]
        yield Example(path.name, section, before.count("\n") + 1, text)


def prose(path):
    return FENCED.sub("", path.read_text())


def split_at(heading, text):
    parts = re.split(rf"^{heading} (.*)\n", text, flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2]))


def sections(page):
    """The text under each top heading, without the examples."""
    return split_at("#", prose(SOURCE / "man" / f"{page}.scd"))


def table(text):
    """The rows of a two-column table, below its head."""
    return re.findall(r"^\|  (.*)\n:  (.*)$", text, re.MULTILINE)
