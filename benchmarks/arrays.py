"""Arrays, grids, their memory, and the import."""

import compileall
import subprocess
import sys
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.special import zeta

import pentagonal_nb
from pentagonal_nb import D, D_grid

from .timing import Row, at_most, faster, fresh, medians, once, require

random = np.random.default_rng(1)


def scattered(count: int) -> np.ndarray:
    return random.uniform(-1, 3, count) + 1j * random.uniform(0, 50, count)


def check(s: np.ndarray, values: np.ndarray) -> None:
    for i in random.integers(s.size, size=50):
        z = s.flat[i]
        allowed = 1e-14 * (10 + abs(z)) * (abs(D(z)) + abs(D(z, derivative=1)))
        require(abs(values.flat[i] - D(z, dps=20)) < allowed, f"an array at {z}")


def python(code: str) -> None:
    subprocess.run([sys.executable, "-c", code], check=True)


def rows() -> Iterator[Row]:
    sigma, t = np.linspace(-1, 3, 1000), np.linspace(0, 50, 1000)
    grid, factor = np.add.outer(1j * t, sigma), scattered(200_000).reshape(1000, 200)
    check(grid, D_grid(sigma, t))
    other = factor.T.copy()
    ours, bare = medians(lambda: D_grid(sigma + fresh(0), t), lambda: factor @ other)
    work = "`D_grid`, 1000 × 1000 on [−1, 3] × [0, 50]"
    yield faster(work, ours, "`scipy.special.zeta`", once(lambda: zeta(grid))[0], 25)
    yield at_most(work, ours, "a bare 1000 × 200 × 1000 product", bare)

    few, many = scattered(10**5), scattered(10**6)
    check(few, D(few))
    calls = lambda: D(few + fresh(0)), lambda: D(many + fresh(0)), lambda: zeta(few)
    small, large, theirs = medians(*calls, budget=4)
    yield faster("`D`, 10⁵ random points in that box", small, "`scipy.special.zeta`", theirs, 1)
    yield at_most("`D`, 10⁶ such points", large, "itself on 10⁵", small, 11)

    s = scattered(10**7)
    tracemalloc.start()
    values = D(s)
    extra = (tracemalloc.get_traced_memory()[1] - values.nbytes) / 1e6
    tracemalloc.stop()
    check(s, values)
    share = f"{extra * 1e6 / (2 * s.nbytes):.2f}× as much again"
    yield Row(
        "`D`, 10⁷ such points",
        f"{extra:.0f} MB",
        "input and output",
        share,
        "< 500 MB",
        extra < 500,
    )

    compileall.compile_dir(Path(pentagonal_nb.__file__).parent, quiet=1)  # as pip does
    imports = (
        lambda: python("import pentagonal_nb"),
        lambda: python("import numpy, mpmath, flint"),
    )
    ours, theirs, empty = medians(*imports, lambda: python("pass"), budget=5)
    yield at_most(
        "`import pentagonal_nb`", ours - empty, "numpy, mpmath, flint", theirs - empty, 1.5
    )
