"""Pictures of an explorer along each of its sliders, for pages that have no kernel."""

import hashlib
import inspect
import io
import json
import math
import shutil
from collections.abc import Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from itertools import chain
from multiprocessing import get_context
from pathlib import Path
from typing import Any, Self

import matplotlib
from PIL import Image
from tqdm import tqdm

import pentagonal_nb
from pentagonal_nb import explore
from pentagonal_nb.ui.explorers.controls import Control
from pentagonal_nb.ui.explorers.explorer import Explorer

# The most steps along a slider. They trade a smooth motion against the time of a build.
STEPS, STEPS_WITH_GRIP, WHOLE_STEPS = 32, 84, 120
STRIDES = sorted(
    m * 10**k for m in (1, 2, 4, 5, 25) for k in range(9)
)  # in a slider's own steps
QUALITY = 85  # of WebP
BATCH = 8  # frames that a process takes at a time

Values = dict[str, float]
Frame = dict[str, Any]


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:12]


@dataclass(frozen=True)
class Call:
    """`explore.name(**arguments)`. Calls that give the same explorer are equal."""

    name: str
    arguments: tuple[tuple[str, Any], ...]

    @classmethod
    def of(cls, name: str, arguments: Mapping[str, Any]) -> Self:
        known = inspect.signature(getattr(explore, name)).parameters
        changed = {key: x for key, x in arguments.items() if x != known[key].default}
        return cls(name, tuple(sorted(changed.items())))

    @property
    def folder(self) -> str:
        return f"{self.name}-{_digest([repr(self.arguments).encode()])}"

    @property
    def shared(self) -> "Call":
        """The call without its sliders' first values. It owns the pictures."""
        controls = explorer_of(self).controls
        return Call(
            self.name, tuple(pair for pair in self.arguments if pair[0] not in controls)
        )


@cache
def explorer_of(call: Call) -> Explorer:
    explorer: Explorer = getattr(explore, call.name)(**dict(call.arguments))
    return explorer


def stops(control: Control, marks: Iterable[float], gripped: bool) -> list[float]:
    """Evenly spaced values of a control, with its ends, its first value and `marks`."""
    ends = control.low, control.high
    low, high = map(math.log10, ends) if control.log else ends
    count = round((high - low) / control.step)
    most = STEPS_WITH_GRIP if gripped else STEPS
    if isinstance(control.step, int) and count <= WHOLE_STEPS:
        most = count
    gap = control.step * next(stride for stride in STRIDES if count <= most * stride)
    start = low if control.log else control.value
    steps = range(math.ceil((low - start) / gap), math.floor((high - start) / gap) + 1)
    even = (
        control.tidy(10 ** (start + k * gap) if control.log else start + k * gap) for k in steps
    )
    inside = [value for value in even if control.low < value < control.high]
    return sorted({control.read(x) for x in (*ends, control.value, *marks, *inside)})


def settings(explorer: Explorer) -> list[Values]:
    """The first values, then each slider's stops from there and from every scene."""
    first = {name: control.value for name, control in explorer.controls.items()}
    starts = [first, *({**first, **scene} for scene in explorer.scenes)]
    gripped = {grip.control for grip in explorer.grips}
    along = {
        name: stops(control, [start[name] for start in starts], name in gripped)
        for name, control in explorer.controls.items()
    }
    moved = [{**start, name: x} for start in starts for name in along for x in along[name]]
    return list({tuple(values.values()): values for values in [first, *moved]}.values())


def _render(job: tuple[Call, Values, Path]) -> Frame:
    """Draw a frame, unless the folder has it. Refused values give only a message."""
    call, values, folder = job
    record = folder / f"{_digest([repr(values).encode()])}.json"
    if not record.exists():
        folder.mkdir(parents=True, exist_ok=True)
        explorer = explorer_of(call)
        explorer.set(**values)
        frame: Frame = {"values": values, "text": explorer.text}
        frame |= {"image": "", "pieces": [], "grips": []}
        if png := explorer.image.value:
            image = record.with_suffix(".webp")
            Image.open(io.BytesIO(png)).save(image, quality=QUALITY, method=2)
            frame |= {"image": image.name, "pieces": list(explorer.pieces)}
            frame["grips"] = explorer.image.grips
        unfinished = record.with_suffix(".part")
        unfinished.write_text(json.dumps(frame), encoding="utf-8")
        unfinished.replace(record)
    return dict(json.loads(record.read_text(encoding="utf-8")))


def fresh_store(stores: Path) -> Path:
    """The folder that keeps frames between builds. A change to the package empties it."""
    sources = [*sorted(Path(pentagonal_nb.__file__).parent.rglob("*.py")), Path(__file__)]
    store = stores / _digest([matplotlib.__version__.encode(), *map(Path.read_bytes, sources)])
    if not store.exists():
        shutil.rmtree(stores, ignore_errors=True)
    return store


def render(calls: Iterable[Call], store: Path) -> dict[Call, list[Frame]]:
    """The frames of each call, its first values first. Their pictures go into `store`."""
    wanted = {
        call: [(call.shared, tuple(values.items())) for values in settings(explorer_of(call))]
        for call in calls
    }
    distinct = list(dict.fromkeys(chain.from_iterable(wanted.values())))
    jobs = [(call, dict(values), store / call.folder) for call, values in distinct]
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        drawn = pool.map(_render, jobs, chunksize=BATCH)
        shown = tqdm(drawn, "The explorers' frames", len(jobs), unit="frame", disable=None)
        frames = dict(zip(distinct, shown, strict=True))
    return {call: [frames[key] for key in keys] for call, keys in wanted.items()}
