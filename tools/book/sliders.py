"""An explorer's place in a page, and the files that js/explorer.js loads to move it."""

import io
import json
import shutil
from collections.abc import Mapping
from html import escape
from itertools import zip_longest
from pathlib import Path

from PIL import Image

from .frames import QUALITY, Call, Frame, explorer_of
from .scripts import plain_script

NOTE = (
    "These pictures were drawn in advance, so moving one slider may move the others back. "
    "In JupyterLab, they all move freely."
)
NOTE_FOR_ONE = "These pictures were drawn in advance. In JupyterLab, they follow your edits."


def write(static: Path, drawn: Mapping[Call, list[Frame]], store: Path) -> None:
    """Write the script, and for each explorer its pictures, their index and its still."""
    (static / "explorer.js").write_text(plain_script("explorer.js"), encoding="utf-8")
    for call, frames in drawn.items():
        folder = static / "frames" / call.folder
        pictures = folder.with_name(call.shared.folder)
        for place in (folder, pictures):
            place.mkdir(parents=True, exist_ok=True)
        for image in filter(None, (frame["image"] for frame in frames)):
            shutil.copy(store / pictures.name / image, pictures)
        still = Image.open(io.BytesIO(explorer_of(call).still()))
        still.save(folder / "still.webp", quality=QUALITY)
        # A script, since a page on file:// may not fetch JSON.
        event = f'new CustomEvent("frames", {{detail: {json.dumps(frames)}}})'
        script = f"document.currentScript.dispatchEvent({event});\n"
        (folder / "index.js").write_text(script, encoding="utf-8")


def _slider(name: str, label: str, stops: list[float], first: float) -> str:
    return (
        f"<label><span>{escape(label)}</span>"
        f'<input type="range" name="{name}" max="{len(stops) - 1}" autocomplete="off" '
        f'value="{stops.index(first)}"><output>{first:.7g}</output></label>'
    )


def _fullest(frames: list[Frame]) -> str:
    """The longest of every line of the read-outs. Hidden in the page, it keeps room for any."""
    lines = zip_longest(*(frame["text"].splitlines() for frame in frames), fillvalue="")
    return "\n".join(max(line, key=len) for line in lines)


def html(root: str, call: Call, frames: list[Frame]) -> str:
    """The explorer at its first values, and its still for a browser without JavaScript."""
    explorer, first = explorer_of(call), frames[0]
    folder = f"{root}_static/frames/{call.folder}/"
    stops = {name: sorted({f["values"][name] for f in frames}) for name in explorer.controls}
    rows = "".join(
        _slider(name, control.label, stops[name], first["values"][name])
        for name, control in explorer.controls.items()
    )
    places = {
        "index": f"{folder}index.js",
        "folder": f"{root}_static/frames/{call.shared.folder}/",
    }
    data = escape(json.dumps({**places, "stops": stops, "first": first}))
    has_maths = any(frame["pieces"] for frame in frames)
    maths = '<div class="explorer-maths"><div></div></div>' if has_maths else ""
    width, height = explorer.picture.canvas.get_width_height()
    return f"""<div class="explorer pst-js-only" data-explorer="{data}">
<div class="explorer-controls">{rows}</div>{maths}
<div class="explorer-readout"><div role="status">{escape(first["text"])}</div>
<div aria-hidden="true" data-text="{escape(_fullest(frames))}"></div></div>
<div class="explorer-picture" style="max-width: {width}px; aspect-ratio: {width / height:.5f}">
</div><div class="explorer-foot"><button type="button">Reset</button>
<small>{NOTE if len(stops) > 1 else NOTE_FOR_ONE}</small></div></div>
<noscript><img src="{folder}still.webp" alt="{escape(first["text"])}"></noscript>
<script defer src="{root}_static/explorer.js"></script>"""
