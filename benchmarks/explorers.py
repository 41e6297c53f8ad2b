"""Each explorer's update, against redrawing its figure with nothing to compute."""

import itertools
from collections.abc import Iterator

from pentagonal_nb import explore
from pentagonal_nb.ui.explorers.explorer import Explorer

from .timing import Row, at_most, medians, require


def measure(work: str, explorer: Explorer, target: float) -> Row:
    """Each update moves the next slider by a step, to and fro."""
    moves = itertools.cycle(explorer.sliders.items())
    start, steps = explorer.values, itertools.count(1)

    def update() -> None:
        (name, slider), control = (move := next(moves)), explorer.controls[move[0]]
        count = 1 + next(steps) % 7
        shift = control.step * count * (-1 if start[name] == control.high else 1)
        old = slider.value
        slider.value = start[name] * 10 ** (shift / 7) if control.log else start[name] + shift
        require(slider.value != old and explorer.image.value, f"{work}: {explorer.text}")

    ours, redraw = medians(update, explorer.picture.png, budget=3)
    return at_most(work, ours, "redrawing it", redraw, target)


def rows() -> Iterator[Row]:
    for name in explore.__all__:
        yield measure(f"`explore.{name}()`", getattr(explore, name)(), 2)
    yield measure("`explore.plane()` at height 10⁶", explore.plane(0.5, 10**6, 3), 2)
    yield measure("`explore.zeros()` at height 10⁶", explore.zeros(10**6, 5), 2)
