import csv
import re

import pytest

from taishin.core.bundle import DATA, ROOT
from taishin.manual.generated import GENERATORS

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *(ROOT / "docs").rglob("*.md")]


@pytest.mark.parametrize("name", [name for name in GENERATORS if "verification" not in name])
def test_a_generated_file_is_in_step_with_the_code(name):
    assert (ROOT / name).read_text("utf-8") == GENERATORS[name](), "run `make docs`"


def test_every_bundled_file_is_in_the_register():
    with (DATA / "register.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    files = {path.relative_to(DATA).as_posix() for path in DATA.rglob("*") if path.is_file()}
    assert {row["file"] for row in rows} - {""} == files - {"register.csv"}
    assert all(row["credit"] and row["licence"] and row["origin"] for row in rows)


def test_the_manual_has_no_broken_link_and_no_page_without_one():
    linked = {
        (page.parent / target).resolve()
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    }
    assert [path for path in linked if not path.exists()] == []
    assert [page for page in PAGES[1:] if page not in linked] == []


def test_each_link_to_a_heading_finds_it():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = [
        f"{page.name}: {file}#{anchor}"
        for page in PAGES
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", page.read_text("utf-8"))
        if anchor not in anchors(page.parent / file if file else page)
    ]
    assert broken == []
