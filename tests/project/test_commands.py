"""The run scripts and the Python that the manual shows are carried out, page by page."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
# Enough events to show that a command works.
FEWER = {"generate": ["--events", "200", "--precision", "0.01"], "fixed-order": ["--points", "1e4"]}


def commands_of(page):
    for language, block in re.findall(r"```(sh|python)\n(.*?)```", page.read_text(), re.DOTALL):
        if language == "python":
            yield [sys.executable, "-c", block]
            continue
        for words in (shlex.split(line, comments=True) for line in block.splitlines()):
            if re.match(r"(examples|docs)/(\w+/)?(run|draw)\b", " ".join(words)):
                yield words


PAGES = [page for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")) if any(commands_of(page))]


@pytest.mark.validation
@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_the_commands_of_a_page_run(page, tmp_path):
    assert "MCNLO_PROGRAM" in os.environ
    for folder in ("examples", "docs"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    for words in commands_of(page):
        fewer = FEWER.get("".join(words[1:2]), [])
        for option in fewer[::2]:
            if option in words:
                del words[words.index(option) : words.index(option) + 2]
        subprocess.run([*words, *fewer], cwd=tmp_path, check=True)
