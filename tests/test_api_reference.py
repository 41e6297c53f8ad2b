"""The book's API reference has every public name once, and its examples give what they show."""

import doctest
import inspect
import re
from collections import defaultdict
from pathlib import Path

import pytest
from matplotlib import pyplot

import pentagonal_nb
from pentagonal_nb import QuadraticSeries, Zero, Zeros, explore, family, plot
from tools.book.api import ENTRIES, GROUPS, PAGE, api_reference, signature, typeset

BY_NAME = {entry.name: entry for entry in ENTRIES}
TABLE_PLUMBING = {"cells", "headings"}


def case(entry):
    slow = entry.slow or entry.name.startswith(("plot.", "explore.", "Explorer."))
    return pytest.param(entry, id=entry.name, marks=[pytest.mark.slow] if slow else [])


def test_every_public_name_is_listed_once():
    public = [
        *pentagonal_nb.__all__,
        *(f"plot.{name}" for name in plot.__all__),
        *(f"explore.{name}" for name in explore.__all__),
        *(f"family.{name}" for name in family.__all__),
        *(
            f"QuadraticSeries.{name}"
            for name, _ in inspect.getmembers(QuadraticSeries, inspect.isfunction)
            if not name.startswith("_")
        ),
        *(f"Explorer.{name}" for name in ("set", "reset", "values", "text")),
        *(
            f"{kind.__name__}.{name}"
            for kind in (Zero, Zeros)
            for name in vars(kind).keys() - TABLE_PLUMBING
            if not name.startswith("_")
        ),
    ]
    assert sorted(entry.name for entry in ENTRIES) == sorted(public), "see tools/book/api.toml"
    assert len({entry.label for entry in ENTRIES}) == len(ENTRIES)
    assert ENTRIES[0].name == "D"


@pytest.mark.parametrize("entry", [case(entry) for entry in ENTRIES])
def test_example(entry, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert entry.docstring or entry.note
    assert entry.session
    assert entry.name in ("Zero", "Zeros") or entry.name.split(".")[-1] in entry.session
    session = PAGE["imports"] + entry.session
    examples = doctest.DocTestParser().get_doctest(session, {}, entry.name, None, 0)
    failed = doctest.DocTestRunner().run(examples, clear_globs=False).failed
    pyplot.close("all")
    assert not failed
    if entry.name.startswith("explore."):  # a refusal shows as a message, and does not raise
        assert examples.globs["explorer"].image.value


def test_every_mathematical_function_has_a_formula():
    for group in GROUPS:
        if group.key not in ("checking", "pictures", "sliders", "errors"):
            bare = [e.name for e in group.entries if not e.formula and "Zero" not in e.name]
            assert all(name.startswith("QuadraticSeries.") for name in bare)  # the class has it


def test_every_typeset_phrase_is_still_in_a_docstring():
    prose = " ".join(" ".join(entry.docstring.split()) for entry in ENTRIES)
    assert not [phrase for phrase in PAGE["typeset"] if phrase not in prose]


@pytest.mark.parametrize(
    "text, markdown",
    [
        ("For |Im s| <= 1e12.", r"For $\lvert \operatorname{Im} s\rvert \le 10^{12}$."),
        ("For -pi/3 < c\n< pi/3, say", r"For $-\pi/3 < c < \pi/3$, say"),
        ("The paper's s and alpha", r"The paper's $s$ and $\alpha$"),
        ("`D(s) < 1` spins a_b*", r"`D(s) < 1` spins a\_b\*"),
    ],
)
def test_typesetting(text, markdown):
    assert typeset(text) == markdown


def test_signatures_are_readable():
    assert signature(BY_NAME["D"]) == "D(s, *, derivative=0, dps=None)"
    assert signature(BY_NAME["plot.kernel"]) == "plot.kernel(*, F=F, ax=None)"
    assert signature(BY_NAME["Zeros.to_csv"]) == "Zeros.to_csv(path)"


@pytest.mark.slow
def test_the_page_has_its_pictures_and_link_targets(tmp_path):
    page = api_reference(defaultdict(Path), tmp_path)
    pictures = re.findall(r"\{image\} (.*)", page)
    assert len(pictures) == len(plot.__all__)
    assert all((tmp_path / name).stat().st_size for name in pictures)
    assert set(re.findall(r"\]\(#(.*?)\)", page)) == set(re.findall(r"(?m)^\((.*)\)=$", page))
