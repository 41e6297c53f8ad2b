"""Pictures of phi and eta, against a bare loop over Arb."""

from collections.abc import Callable, Iterator

import numpy as np
from flint import acb

from pentagonal_nb import eta, phi

from .timing import Row, faster, medians, require

SIDE = 400


def against_arb(work: str, function: Callable, grid: np.ndarray, inside: np.ndarray) -> Row:
    """The loop gets only the points of the domain, as values of tau, and converts no result."""
    values, points = function(grid), grid[inside]
    require(np.array_equal(np.isnan(values), ~inside), f"the domain of {work}")
    for z, value in zip(points[::211], values[inside][::211], strict=True):
        exact = complex(function(z, dps=20))
        require(abs(value - exact) <= 1e-12 * abs(exact) + 1e-323, f"{work} at {z}")
    taus = (np.log(points) / (2j * np.pi) if function is phi else points).tolist()

    def loop() -> None:
        for tau in taus:
            acb(tau).modular_eta()

    ours, theirs = medians(lambda: function(grid), loop, budget=4)
    return faster(work, ours, f"Arb's `modular_eta` at {len(taus):,} points", theirs, 10)


def rows() -> Iterator[Row]:
    x = np.linspace(-1, 1, SIDE)
    q, tau = np.add.outer(1j * x, x), np.add.outer(1j * np.linspace(0.01, 1, SIDE), x)
    size = f"{SIDE} × {SIDE}"
    yield against_arb(f"`phi`, {size} over the disc", phi, q, np.abs(q) < 1)
    yield against_arb(f"`eta`, {size} on [−1, 1] × [0.01, 1]", eta, tau, tau.imag > 0)
