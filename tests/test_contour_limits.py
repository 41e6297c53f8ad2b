"""Each integral estimates its whole cost once, and follows the rule for arrays."""

import math
from importlib import import_module

import numpy as np
import pandas as pd
import pytest
from flint import acb

import pentagonal_nb as p
from pentagonal_nb.engine.core import limits, quadrature
from pentagonal_nb.engine.core.inputs import DomainError

POINTS = {
    "bromwich": 2,
    "D_mellin": 2,
    "perron_contour": 3,
    "phi_hankel": 0.5,
    "eta_hankel": 1j,
    "phi_mellin": 0.5,
    "approximate_equation": 1e8j,
}


@pytest.mark.parametrize("name", POINTS)
def test_a_million_integrals_are_refused(name):
    with pytest.raises(ValueError, match=r"1,000,000 points would take .* past the limit"):
        getattr(p, name)(np.full(10**6, POINTS[name]))


@pytest.mark.parametrize("name", POINTS)
def test_minutes_of_work_are_allowed(name):
    seconds = limits.planned_seconds(lambda: getattr(p, name)(np.full(2000, POINTS[name])))
    assert seconds > 10  # the estimate for the whole array, not for one entry


@pytest.mark.parametrize(
    "call",
    [
        lambda: p.phi_hankel(0.999),
        lambda: p.bromwich("2000i"),
        lambda: p.D_mellin(2, dps=2000),
        lambda: p.phi_mellin(0.997),
        lambda: p.perron_integral(6, 1, 10**6),
    ],
)
def test_lengthy_integrals_are_allowed(call):
    assert limits.planned_seconds(call) > 30


@pytest.mark.parametrize(
    "call",
    [
        lambda: p.phi_hankel(0.9999),
        lambda: p.phi_mellin(-0.9999),
        lambda: p.bromwich("2000i", "1.0471975511965977", dps=3000),
        lambda: p.perron_integral(np.full(10**6, 2.5), 1, 10**5),
    ],
)
def test_hours_of_work_are_refused(call):
    with pytest.raises(ValueError, match=r"hours.*past the limit"):
        limits.planned_seconds(call)


@pytest.mark.parametrize(
    ("module", "call"),
    [
        ("bromwich", lambda: p.bromwich("100i")),
        ("bromwich", lambda: p.bromwich(-300.5)),
        ("bromwich", lambda: p.bromwich(2, "1.047")),
        ("mellin", lambda: p.D_mellin("30i")),
        ("mellin", lambda: p.D_mellin(2, dps=60)),
        ("perron_oval", lambda: p.perron_contour(10**59 + 1)),
        ("perron_oval", lambda: p.perron_contour("5.00000001")),
        ("hankel", lambda: p.phi_hankel(0.7)),
        ("hankel", lambda: p.phi_hankel(0.7j)),
        ("hankel", lambda: p.eta_hankel(1j, half_width=0.05)),
        ("hankel", lambda: p.phi_hankel(0.5, length=1e5)),
        ("hankel", lambda: p.eta_hankel(1000j)),
    ],
)
def test_one_estimate_foretells_the_evaluations(module, call, monkeypatch):
    foretold, points = [], []

    def counted(f, *rest):
        return quadrature.integrate(lambda z, flag: points.append(z) or f(z, flag), *rest)

    contour = import_module(f"pentagonal_nb.engine.contours.{module}")
    monkeypatch.setattr(contour, "integrate", counted)
    monkeypatch.setattr(contour, "require_quadrature", lambda n, k, *_: foretold.append(n * k))
    call()
    (estimate,) = foretold
    assert 1 / 2 < estimate / len(points) < 2


@pytest.mark.parametrize(
    ("seconds", "words"),
    [
        (1860, "about 31 minutes"),
        (7200, "about 2 hours"),
        (3.6e6, "about 42 days (1,000 hours)"),
        (1e9, "about 32 years (280,000 hours)"),
        (math.inf, "more than a century"),
    ],
)
def test_durations_are_in_words(seconds, words):
    with pytest.raises(ValueError) as refusal:
        limits.require_feasible(seconds, "this", "ask for less")
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("function", "good", "bad"),
    [
        (p.perron_contour, 6, [1, -1e70, 5, 2j, math.inf]),
        (lambda c: p.perron_contour(6, c), 0.5, [1.05, -2, 1j]),
        (lambda c: p.bromwich(2, c), 0.5, [1.05, 1j]),
        (p.approximate_equation, 100j, [2, -1e9j, 200 + 100j]),
        (lambda x: p.perron_integral(x, 1, 20), 6, [0, -1, 2 + 1j, math.inf, math.nan]),
        (lambda kappa: p.perron_integral(6, kappa, 20), 1, [0, -1, 1j]),
        (lambda height: p.perron_integral(6, 1, height), 20, [-1, math.nan]),
    ],
)
def test_entries_outside_the_domain_are_nan(function, good, bad):
    *outside, inside = function([*bad, good])
    assert np.isnan(outside).all()
    assert inside == pytest.approx(complex(function(good)), rel=1e-14)
    for value in bad:
        with pytest.raises(DomainError):
            function(value)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: p.perron_contour([6, 1e70]), "past the limit"),
        (lambda: p.approximate_equation([100j, 1e9j]), "past the limit"),
        (lambda: p.perron_integral([6, 1e9], 2, 10), "past the limit"),
        (lambda: p.perron_integral(np.broadcast_to(2.5, 10**13), 1, 10), "GB"),
        (lambda: p.perron_contour([6, 8], 2), "c must"),
        (lambda: p.perron_integral([6, 8], 0, 10), "kappa"),
    ],
)
def test_limits_and_shared_arguments_still_raise(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_perron_integral_keeps_gaps_and_shapes():
    known = p.perron_integral(6, 1, 20)
    masked = p.perron_integral(np.ma.masked_array([[6, 1e30]], [[False, True]]), 1, 20)
    assert masked.mask.tolist() == [[False, True]]
    np.testing.assert_allclose(masked.data, [[known, np.nan]], rtol=1e-14)
    series = p.perron_integral(pd.Series([6, None], dtype="Int64"), 1, 20)
    np.testing.assert_allclose(series, [known, np.nan], rtol=1e-14)
    assert p.perron_integral([], 1, 20).shape == (0,)
    assert [p.perron_integral(x, 1, 20) for x in ("6", np.int8(6), acb(6))] == [known] * 3
