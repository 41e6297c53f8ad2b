"""Other quadratic series."""

from collections.abc import Iterator

import mpmath
import numpy as np
from scipy.special import zeta

from pentagonal_nb import D, QuadraticSeries, family, zeros
from pentagonal_nb.engine.core.comparisons import agreement

from . import peers
from .timing import Row, at_most, faster, fresh, medians, once, require

SERIES = {
    "triangular numbers": family.polygonal(3),
    "Jacobi's cube": family.jacobi_cube(),
    "`theta(1, 4)`": family.theta(1, 4),
}
POINTS = {"0.5+14i": 0.5 + 14j, "0.5+100i": 0.5 + 100j}


def against_hurwitz(name: str, Z: QuadraticSeries, label: str, s: complex) -> Row:
    """The recipe gets whichever head is fastest for it, and keeps its logarithms."""
    recipes = [peers.Hurwitz(Z, 30, head) for head in (10, 20, 40, 60, 100, 150, 250, 400)]
    best = min(recipes, key=lambda recipe: min(once(lambda: recipe(s))[0] for _ in range(10)))
    with mpmath.workdps(40):
        require(agreement(mpmath.mpc(best(s)), Z(s)) >= 29, f"the recipe for {name}")
    ours, theirs = medians(lambda: Z(fresh(s), dps=30), lambda: best(fresh(s)))
    peer = f"Hurwitz recipe, {len(best.terms)} terms first"
    return faster(f"{name}, 30 digits, {label}", ours, peer, theirs, 5)


def against_D(label: str, s: complex) -> Row:
    Z = family.theta(1, 2)
    require(abs(Z(s, dps=30) - D(s, dps=30)) < 1e-29, "the general path")
    ours, theirs = medians(lambda: Z(fresh(s), dps=30), lambda: D(fresh(s), dps=30))
    return at_most(f"`theta(1, 2)`, 30 digits, {label}", ours, "`D`", theirs, 3)


def grid(name: str, Z: QuadraticSeries) -> Row:
    sigma, t = np.linspace(-5, 3, 800), np.linspace(0, 50, 400)
    points, values = np.add.outer(1j * t, sigma), Z.grid(sigma, t)
    for i in np.random.default_rng(1).integers(points.size, size=50):
        s = points.flat[i]
        allowed = 1e-14 * (10 + abs(s)) * (abs(Z(s)) + abs(Z(s, derivative=1)))
        require(abs(values.flat[i] - Z(s, dps=20)) < allowed, f"a grid at {s}")
    ours, theirs = medians(lambda: Z.grid(sigma + fresh(0), t), lambda: zeta(points))
    work = f"{name}, 800 × 400 on [−5, 3] × [0, 50]"
    return faster(work, ours, "`scipy.special.zeta`", theirs, 1)


def rows() -> Iterator[Row]:
    for name, Z in SERIES.items():
        yield from (against_hurwitz(name, Z, *point) for point in POINTS.items())
    yield from (against_D(*point) for point in (POINTS | {"0.5+1000i": 0.5 + 1000j}).items())
    yield from (grid(*pair) for pair in SERIES.items())
    ours, theirs = medians(lambda: family.theta(1, 2).zeros(100), lambda: zeros(100))
    yield at_most("`theta(1, 2).zeros(100)`", ours, "`zeros(100)`", theirs)
