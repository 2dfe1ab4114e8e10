import base64
import os
import re
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from support import ROOT

import cnum

HOSTILE = "\"><script>alert(1)</script><b x='$a$ &amp;"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.figures = set(), "", []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        source = dict(attributes).get("src") or ""
        if source.startswith("data:image/svg+xml;base64,"):
            self.figures.append(ElementTree.fromstring(base64.b64decode(source.partition(",")[2])))

    def handle_data(self, data):
        self.text += data


def test_a_result_shows_bounds_witness_and_figure():
    page = Page(cnum.solve("andor", width=7)._repr_html_())
    assert all(words in page.text for words in ("consensus number 4", "at least 4", "team B", "at most 4"))
    assert len(page.figures) == 1


def test_users_text_stays_text():
    ops = {HOSTILE: lambda q: (HOSTILE + "!", q), HOSTILE + "idle": lambda q: (q, None)}
    hostile = cnum.Type.from_functions(HOSTILE, ops, name=HOSTILE)
    with pytest.warns(cnum.CnumWarning):
        result = cnum.solve(hostile)
        shown = [hostile, result, cnum.check(hostile), cnum.verify(result.certificate()), cnum.sweep(hostile)]
    shown.append(cnum.Type.parse(f"# {HOSTILE}\ntype t\nstate x: bool\nop f() {{ x = true }}"))
    for value in shown:
        html = value._repr_html_()
        page = Page(html)
        assert HOSTILE in page.text
        assert page.tags <= {"div", "p", "strong", "pre", "img", "table", "thead", "tbody", "tr", "th", "td"}
        assert html.startswith('<div class="tex2jax_ignore mathjax_ignore">')
        for figure in page.figures:
            assert HOSTILE in "".join(figure.itertext()) and not figure.findall(".//{*}script")


def test_the_notebook_runs(tmp_path):
    folders = {name: str(tmp_path / name) for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR")}
    convert = [sys.executable, "-m", "nbconvert", "--execute", "--to", "html", "--output-dir", tmp_path]
    # The kernel's command is a bare "python3", which must be this one.
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    subprocess.run(
        [*convert, ROOT / "examples/consensus.ipynb"], env={**os.environ, **folders, "PATH": path}, check=True
    )
    page = Page((tmp_path / "consensus.html").read_text(encoding="utf-8"))
    for words in [
        "register (width 2): consensus number 1",
        "test_and_set: consensus number 2",
        "door: consensus number ∞",
        "queue: consensus number 2",
        "{2: 1, 4: 2, 8: 3, 16: 4, 32: 5}",
        "and_or (width 7): consensus number 4: accepted",
        "consensus number = (width+1)/2",
        "consensus number = width",
    ]:
        assert words in page.text
    assert len(page.figures) == 7 and not re.search("Warning:|Traceback", page.text)
