"""The layout of the repository, and that the manual agrees with it."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LAYERS = [
    *("core", "sampling", "event", "qcd", "pdf", "process"),
    *("subtraction", "shower", "matching", "toy", "io", "analysis"),
]
PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md")])


def stripped_lines(text):
    return "\n" + "\n".join(line.strip() for line in text.splitlines() if line.strip()) + "\n"


def test_a_folder_includes_only_folders_above_it():
    include = ROOT / "include/mcnlo"
    assert {path.name for path in include.iterdir()} == {*LAYERS, "mcnlo.hpp"}
    for position, layer in enumerate(LAYERS):
        for header in (include / layer).rglob("*.hpp"):
            used = set(re.findall(r'#include ["<]mcnlo/([^/">]+)', header.read_text()))
            assert used <= set(LAYERS[: position + 1]), header


def test_the_program_and_the_examples_use_public_headers_only():
    sources = sorted((ROOT / "examples").rglob("*.[ch]pp"))
    assert sources
    private = re.compile(r"/detail/|\bdetail::|::detail\b|namespace detail\b")
    assert [path.name for path in sources if private.search(path.read_text())] == []


@pytest.fixture(scope="module")
def compiled_code():
    files = [path for folder in ("examples", "tests") for path in (ROOT / folder).rglob("*.[ch]pp")]
    return [stripped_lines(path.read_text()) for path in files]


def anchors_of(page):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_snippets_are_compiled_and_links_lead_somewhere(page, compiled_code):
    text = page.read_text()
    for snippet in re.findall(r"```cpp\n(.*?)```", text, re.DOTALL):
        assert any(stripped_lines(snippet) in code for code in compiled_code), snippet
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text, flags=re.DOTALL)
    for name, anchor in re.findall(r"\]\(([^)#:\s]*)(?:#([^)]*))?\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors_of(target), f"{name}#{anchor}"


def test_the_index_lists_every_page_and_the_readme_every_row_of_it():
    index = (ROOT / "docs/index.md").read_text()
    assert [page.name for page in PAGES[1:] if f"({page.name})" not in index] == ["index.md"]
    readme = (ROOT / "README.md").read_text()
    rows = re.findall(r"(?m)^\| \[[^]]*\]\(([^)]*)\)", index)
    assert [name for name in [*rows, "index.md"] if f"(docs/{name})" not in readme] == []


def test_getting_started_shows_the_whole_project():
    page = (ROOT / "docs/getting-started.md").read_text()
    for name in ("CMakeLists.txt", "top_events.cpp"):
        assert (ROOT / "examples/project" / name).read_text() in page


def test_headers_that_the_manual_names_exist():
    for page in PAGES:
        for name in re.findall(r"`(?:mcnlo/)?(\w+/[\w/]+\.hpp)`", page.read_text()):
            assert (ROOT / "include/mcnlo" / name).exists() or (ROOT / name).exists(), (page, name)
