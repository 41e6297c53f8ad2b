"""Timing, and the rows of the report."""

import itertools
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

T = TypeVar("T")
_calls = itertools.count(1)


class Row(NamedTuple):
    work: str
    ours: str
    peer: str
    result: str
    target: str = ""
    met: bool | None = None


def fresh(s: complex) -> complex:
    """A point beside `s` that no earlier call has seen, so no cache of results can help."""
    return s + next(_calls) * 2.0**-30 / 3


def once(call: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def medians(*calls: Callable[[], object], budget: float = 1.5) -> list[float]:
    """The median time of each call. They take turns, so that noise falls on all alike."""
    samples: list[list[float]] = [[] for _ in calls]
    deadline = time.perf_counter() + budget
    while len(samples[0]) < 3 or time.perf_counter() < deadline:
        for times, call in zip(samples, calls, strict=True):
            turn = time.perf_counter() + budget / 50
            times.append(once(call)[0])
            while time.perf_counter() < turn:
                times.append(once(call)[0])
    return [statistics.median(times) for times in samples]


def first_calls(setup: str, *calls: str) -> list[float]:
    """The least time of each call as the first of a process, over five turns."""
    setup += "; from benchmarks.timing import once"
    commands = [[sys.executable, "-c", f"{setup}; print(once(lambda: {c})[0])"] for c in calls]
    turns = [[float(subprocess.check_output(c)) for c in commands] for _ in range(5)]
    return [min(times) for times in zip(*turns, strict=True)]


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def times(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 100 else f"{ratio:.3g}×"


def faster(work: str, ours: float, peer: str, theirs: float, target: float = 0) -> Row:
    """A row in which we should be `target` times faster than the peer."""
    goal = (f"≥ {target:g}×", theirs / ours >= target) if target else ()
    result = f"{times(theirs / ours)} faster"
    return Row(work, duration(ours), f"{peer}: {duration(theirs)}", result, *goal)


def at_most(work: str, ours: float, peer: str, theirs: float, target: float = 0) -> Row:
    """A row in which we should take at most `target` times as long as the peer."""
    goal = (f"≤ {target:g}×", ours / theirs <= target) if target else ()
    result = f"{times(ours / theirs)} the time"
    return Row(work, duration(ours), f"{peer}: {duration(theirs)}", result, *goal)


def require(condition: object, what: str) -> None:
    """Stop the run if an answer is wrong: its time would mean nothing."""
    if not condition:
        raise SystemExit(f"Wrong answer: {what}")
