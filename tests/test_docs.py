"""The docs' links, and their promises that rest on how a library behaves."""

import re
from pathlib import Path

from starlette.formparsers import MultiPartParser

DOCS = Path(__file__).parents[1] / "docs"


def test_the_docs_say_which_uploads_touch_the_disk():
    pages = {path.name: " ".join(path.read_text("utf-8").split()) for path in DOCS.glob("*.md")}
    assert not [name for name, text in pages.items() if "never written to disk" in text]
    for name in ("formats.md", "hosting.md"):
        assert f"upload of over {MultiPartParser.spool_max_size >> 20} MB" in pages[name]


def test_every_link_between_the_docs_leads_to_a_heading():
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = [
        (page.name, target, anchor)
        for page in (*DOCS.glob("*.md"), DOCS.parent / "README.md")
        for target, anchor in re.findall(r"\]\(([\w./]*)#([\w-]+)\)", page.read_text("utf-8"))
        if anchor not in anchors(page.parent / target if target else page)
    ]
    assert broken == []
