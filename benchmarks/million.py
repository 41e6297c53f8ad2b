"""Scan to the millionth zero, check samples of the result with proof, and draw it."""

import resource
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from pentagonal_nb import D_ball, expected_count, plot, scan_zeros, zeros

from .timing import Row, duration, once, require

HEIGHT = 280_000
PICTURE = Path(__file__).parents[1] / "docs" / "images" / "million.png"


def newton_step(z: complex) -> float:
    return float(abs(D_ball(z, dps=3) / D_ball(z, derivative=1, dps=3)))


def draw(found: np.ndarray) -> None:
    figure = Figure(figsize=(9, 3.3), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(3, 2))
    plot.real_parts(found, ax=left).locator_params(axis="x", nbins=4)
    plot.spacings({"the first million zeros": found.imag}, ax=right)
    figure.savefig(PICTURE, dpi=100)


def rows() -> Iterator[Row]:
    random = np.random.default_rng(1)
    with ProcessPoolExecutor(2) as pool:
        seconds, found = once(lambda: scan_zeros(HEIGHT, executor=pool))
    own, worker = (
        resource.getrusage(who).ru_maxrss / 1000
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    drift = np.abs(np.arange(len(found))[::100] + 0.5 - expected_count(found.imag[::100])).max()
    require(len(found) >= 10**6 and drift < 3, "the count of the scan")
    work, last, memory = (
        f"`scan_zeros({HEIGHT})`, two workers",
        found[10**6 - 1],
        own + 2 * worker,
    )
    result = f"{len(found):,} zeros; the millionth is {last.real:.9f}+{last.imag:.9f}i"
    yield Row(work, duration(seconds), "none", result, "≤ 900 s", seconds <= 900)
    yield Row(
        "its memory, all processes",
        f"{memory:.0f} MB",
        "none",
        "sum of peaks",
        "< 1000 MB",
        memory < 1000,
    )

    million = found[: 10**6]
    draw(million)
    real = million.real
    result = f"Re s from {real.min():.4f} to {real.max():.4f}, mean {real.mean():.4f}"
    yield Row("the first million", "", "", f"{result}; {(real > 1).sum()} with Re s > 1")

    count = 0
    for bottom in random.integers(1000, 9998, 8).tolist():
        proved = np.array(zeros(bottom + 2, t_min=bottom))
        window = found[(found.imag > bottom) & (found.imag < bottom + 2)]
        require(len(proved) == len(window) and np.abs(proved - window).max() < 1e-11, bottom)
        count += len(proved)
    yield Row("8 random windows below 10⁴", "", "`zeros`", f"the same {count} zeros")
    worst = max(map(newton_step, [*random.choice(million[million.imag > 10**4], 11), last]))
    require(worst < 1e-10, "a sample of the high zeros")
    yield Row("12 zeros above 10⁴", "", "`D_ball`", f"Newton's step is at most {worst:.1e}")
