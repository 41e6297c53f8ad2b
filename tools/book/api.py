"""The API reference: the groups and formulas of api.toml, with docstrings from the code."""

import doctest
import inspect
import re
import textwrap
import tomllib
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from matplotlib import pyplot

import pentagonal_nb
from pentagonal_nb.ui.explorers.explorer import Explorer

PAGE = tomllib.loads(Path(__file__).with_name("api.toml").read_text(encoding="utf-8"))
BOOK_SOURCE = Path(__file__).resolve().parents[2] / "_book" / "source"
CALLED_CLASSES = ("Rows", "QuadraticSeries")
SIGNATURE_WIDTH, LONGEST_DEFAULT = 72, 24  # characters
SHOWN_DPI, SAVED_DPI = 70, 105  # pictures have pixels to spare, for dense screens
STYLE = "h3 code span.pre { white-space: normal; overflow-wrap: anywhere; }"  # for phones

_TERM = r"(?:\|[\w ]+\||(?:Re|Im) \w+|-?\w+(?:[/^]\w+)?)"
_INEQUALITY = rf"{_TERM}(?: [<>]=? {_TERM})+"
_SYMBOL = r"(?<![\w'])(?:[DFkqsx]|alpha|phi|pi)\b"
_PHRASES = "|".join(map(re.escape, sorted(PAGE["typeset"], key=len, reverse=True)))
_PIECES = re.compile(
    rf"(?<!\w)(?P<phrase>{_PHRASES})(?!\w)|(?P<code>`[^`]*`)"
    rf"|(?P<maths>{_INEQUALITY}|{_SYMBOL})|[*_<$]"
)
_TO_LATEX = {
    r"\b1e(\d+)": r"10^\1",
    r"\^(\w+)": r"^{\1}",
    r"\b(dps|derivative|order)\b": r"\\mathtt{\1}",
    r"\b(pi|phi|tau|alpha|sigma)(?![a-z])": r"\\\1",
    r"_(min|max)": r"_{\\\1}",
    r"\b(Re|Im) ": r"\\operatorname{\1} ",
    r"\|(.+?)\|": r"\\lvert \1\\rvert",
    "<=": r"\\le",
    ">=": r"\\ge",
}


@dataclass(frozen=True)
class Entry:
    """One public name, with what api.toml adds to its docstring."""

    name: str
    formula: str = ""
    note: str = ""
    example: str = ""
    slow: bool = False

    @property
    def thing(self) -> Any:
        """The function, class or property. `Explorer.text` is none of these, and gives None."""
        first, *rest = self.name.split(".")
        owner = Explorer if first == "Explorer" else getattr(pentagonal_nb, first)
        return getattr(owner, rest[0], None) if rest else owner

    @property
    def docstring(self) -> str:
        return inspect.cleandoc(self.thing.__doc__ or "") if self.thing else ""

    @property
    def session(self) -> str:
        """The docstring's example, and then that of api.toml."""
        _, prompt, rest = self.docstring.partition(">>>")
        return f"{prompt}{rest}\n{self.example}".strip()

    @property
    def label(self) -> str:
        """Sphinx ignores case, so `Zeros` needs more than that to differ from `zeros`."""
        kind = "class-" if inspect.isclass(self.thing) else ""
        return f"api-{kind}{re.sub('[._]', '-', self.name.lower())}"


GROUPS = [
    SimpleNamespace(
        key=key,
        **{field: text for field, text in group.items() if isinstance(text, str)},
        entries=[Entry(name, **more) for name, more in group.items() if isinstance(more, dict)],
    )
    for key, group in PAGE["group"].items()
]
ENTRIES = [entry for group in GROUPS for entry in group.entries]


def typeset(text: str) -> str:
    """A docstring's prose as Markdown, with its mathematics in LaTeX."""

    def piece(match: re.Match[str]) -> str:
        if match["phrase"]:
            return PAGE["typeset"][match[0]]
        if match["maths"]:
            return f"${reduce(lambda x, rule: re.sub(*rule, x), _TO_LATEX.items(), match[0])}$"
        return match["code"] or f"\\{match[0]}"

    paragraphs = (" ".join(paragraph.split()) for paragraph in text.split("\n\n"))
    return _PIECES.sub(piece, "\n\n".join(paragraphs)).strip()


class _Bare(str):
    """Text that stands in a signature without quotes."""

    __repr__ = str.__str__


def _plain(parameter: inspect.Parameter) -> inspect.Parameter:
    """Without its annotation, and with a default that is short enough to read."""
    default = parameter.default
    if inspect.isfunction(default):
        default = _Bare(default.__name__)
    elif default is not parameter.empty and len(repr(default)) > LONGEST_DEFAULT:
        default = _Bare("...")
    return parameter.replace(annotation=parameter.empty, default=default)


def signature(entry: Entry) -> str:
    """How to call it, or nothing for what is only ever returned, raised or read."""
    if not inspect.isfunction(entry.thing) and entry.name not in CALLED_CLASSES:
        return ""
    parameters = inspect.signature(entry.thing).parameters.values()
    call = inspect.Signature([_plain(p) for p in parameters if p.name != "self"])
    return textwrap.fill(f"{entry.name}{call}", SIGNATURE_WIDTH, subsequent_indent="    ")


def picture(entry: Entry, source: Path) -> str:
    """Save the figure of an entry's example under `source`, and give Markdown to show it."""
    names: dict[str, Any] = {}
    for example in doctest.DocTestParser().get_examples(PAGE["imports"] + entry.session):
        exec(example.source, names)
    figure, path = names["ax"].figure, f"api/{entry.name}.webp"
    (source / path).parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(source / path, dpi=SAVED_DPI, pil_kwargs={"quality": 85})
    pyplot.close(figure)
    width, height = (round(inches * SHOWN_DPI) for inches in figure.get_size_inches())
    # The box has its size before the picture loads, so links further down land in place.
    return (
        f'<div style="max-width: {width}px; aspect-ratio: {width}/{height}; margin: 1em 0">\n\n'
        f"```{{image}} {path}\n:alt: The figure that {entry.name} draws\n:loading: lazy\n```"
        "\n\n</div>"
    )


def section(entry: Entry, homes: dict[str, Path], source: Path) -> str:
    """Signature, summary, formula, domain and example, and then a link to the notebook."""
    summary, _, details = typeset(entry.docstring.partition(">>>")[0]).partition("\n\n")
    call = signature(entry)
    parts = [
        f"({entry.label})=\n### `{entry.name}`",
        call and f"```python\n{call}\n```",
        summary,
        entry.formula and f"$$\n{entry.formula.strip()}\n$$",
        entry.note,
        details,
        f"```pycon\n{entry.session}\n```",
    ]
    if entry.name.startswith("plot."):
        parts.append(picture(entry, source))
    if not re.match(r"[A-Z]\w+\.", entry.name):  # a method lives with its class
        home = homes[entry.thing.__module__.removeprefix("pentagonal_nb.")]
        parts.append(f"Defined in []({home.as_posix()}).")
    return "\n\n".join(filter(None, parts))


def api_reference(homes: dict[str, Path], source: Path = BOOK_SOURCE) -> str:
    """The page in MyST, given each module's notebook. Its pictures are saved in `source`."""
    links = {entry.name: f"[`{entry.name}`](#{entry.label})" for entry in ENTRIES}
    tasks = "\n".join(
        f"| [{group.task}](#api-group-{group.key}) | {links[group.start]} |" for group in GROUPS
    )
    parts = [
        "# API reference",
        f"<style>{STYLE}</style>",
        f"| to | start with |\n| :-- | :-- |\n{tasks}",
        PAGE["introduction"],
        f"```pycon\n{PAGE['imports']}```",
    ]
    for group in GROUPS:
        parts += [f"(api-group-{group.key})=\n## {group.title}", group.introduction]
        parts.append(" · ".join(links[entry.name] for entry in group.entries))
        parts += [section(entry, homes, source) for entry in group.entries]
    return "\n\n".join(parts) + "\n"
