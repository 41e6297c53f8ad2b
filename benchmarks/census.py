"""Finding zeros."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import mpmath
import numpy as np

from pentagonal_nb import scan_zeros, zeros

from .timing import Row, duration, faster, medians, once, require


def rows() -> Iterator[Row]:
    theirs, _ = once(lambda: [mpmath.zetazero(n) for n in range(1, 108)])
    ours, found = once(lambda: zeros(100))
    require(len(found) == 107, "zeros(100)")
    yield faster(
        "`zeros(100)`: 107 zeros, proved", ours, "`mpmath.zetazero`, 1 to 107", theirs, 1
    )

    require(len(scan_zeros(1000)) == 1802, "scan_zeros(1000)")
    (ours,) = medians(lambda: scan_zeros(1000))
    yield faster(
        "`scan_zeros(1000)`, per zero", ours / 1802, "that run, per zero", theirs / 107, 100
    )

    for name, call in (
        ("zeros(640)", lambda e: zeros(640, executor=e)),
        ("scan_zeros(30000)", lambda e: scan_zeros(30_000, executor=e)),
    ):
        seconds, results = {}, []
        for workers in (1, 2):
            with ProcessPoolExecutor(workers) as pool:
                seconds[workers], found = once(lambda call=call, pool=pool: call(pool))
            results.append(np.array(found))
        require(np.array_equal(*results), f"{name} on two workers")
        yield faster(f"`{name}`, two workers", seconds[2], "one worker", seconds[1], 1.7)


def long_rows() -> Iterator[Row]:
    with ProcessPoolExecutor(2) as pool:
        seconds, found = once(lambda: np.array(zeros(1000, executor=pool)))
    require(len(found) == 1802, "zeros(1000)")
    require(np.abs(found - scan_zeros(1000)).max() < 1e-12, "the scan against the proof")
    right = found[found.real > 1]
    require(np.allclose(right, [1.05127678 + 448.91055048j, 1.00183128 + 929.28850699j]), right)
    result = "1802 zeros, two with Re s > 1; the scan matches"
    yield Row(
        "`zeros(1000)`, two workers",
        duration(seconds),
        "none",
        result,
        "≤ 120 s",
        seconds <= 120,
    )
