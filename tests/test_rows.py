"""Rows of Taylor models, and the proofs that use them, against sums that do not."""

import random
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb

from pentagonal_nb import D_ball, count_zeros, scan_zeros, zero, zeros
from pentagonal_nb.beyond.zero_free import left_bound
from pentagonal_nb.engine.balls import rows
from pentagonal_nb.engine.balls.euler_maclaurin import euler_maclaurin
from pentagonal_nb.engine.balls.saddle import Path
from pentagonal_nb.engine.balls.taylor_models import coarser
from pentagonal_nb.engine.core.context import working
from pentagonal_nb.engine.zeros import census, index, winding

from .support import ZEROS, assert_rounds_to, slow_if

CENTRES = [acb(0.375, t) for t in (584, 600, 616)]


def true_errors(model):
    rim = [(0.999 * model.radius * acb(k / 4).exp_pi_i()).mid() for k in range(8)]
    h = [euler_maclaurin(model.centre + d, 110)[0] * (d * model.rate).exp() for d in rim]
    return [abs(model.polynomial(d) - x) for d, x in zip(rim, h, strict=True)]


@pytest.mark.parametrize(
    ("starved", "bits", "least_share"),
    [
        ({"P": 2}, 150, 1e-4),
        ({"P": 5}, 150, 1e-5),
        ({"J": 10, "P": 10}, 150, 1e-4),
        ({"degree": 30, "far": 4.6}, 150, 1e-6),
        ({"path": Path(51, 1.2, 18, 12)}, 150, 1e-14),
        ({}, 40, 1e-6),
    ],
)
def test_each_error_alone_stays_within_its_bound(starved, bits, least_share):
    layout = rows._layout(0.375 + 600j, 16, 1.15, 100)._replace(**starved)
    with working(bits, layout.degree):
        models = rows._models(CENTRES, 1.15, layout)
    with working(150):
        shares = [float(max(true_errors(model)) / model.error) for model in models]
    assert least_share < max(shares) < 1


def test_a_layout_outside_the_proof_has_no_bound():
    layout = rows._layout(0.375 + 600j, 16, 1.15, 30)._replace(J=2, P=3)
    with working(80, layout.degree):
        assert not rows._models(CENTRES, 1.15, layout)[0].error.is_finite()


def test_values_slopes_and_coarse_models_hold_on_balls():
    choose, (fine,) = random.Random(1), rows.row_of_models(CENTRES[:1], 1.15, 60)
    with working(120):
        coarse = coarser(fine, 12)
        assert coarse.polynomial.degree() < fine.polynomial.degree() * 0.7
        assert 1e-3 < max(true_errors(coarse)) / coarse.error < 1
        for _ in range(10):
            s = fine.centre + acb(choose.uniform(-0.8, 0.8), choose.uniform(-0.8, 0.8))
            known, ball = euler_maclaurin(s, 90, 1), s + acb(arb(1e-12, 1e-12))
            for model in (fine, coarse):
                assert model.value(ball).contains(known[0])
                assert model.slope(ball).contains(known[1])
            assert fine.value(s).rad() < 1e-14 and fine.slope(s).rad() < 1e-12


@pytest.mark.parametrize("t", [340, 929, 30_000, slow_if(True, 10**6), slow_if(True, 10**8)])
def test_a_band_against_the_scan_and_the_sums(t):
    found = zeros(t + 13, t_min=t)
    assert np.abs(np.array(found) - scan_zeros(t + 13, t_min=t)).max() < 1e-14 * t
    for rho in (found[0], found[len(found) // 2], found[-1]):
        z = rho.ball.mid()
        with working(200):
            assert rho.ball.contains(z - D_ball(z, dps=8) / D_ball(z, derivative=1, dps=8))


@pytest.mark.parametrize("keep", [slice(0), slice(None, None, 2)])
def test_poor_guesses_lose_no_zero(monkeypatch, keep):
    whole, guesses = zeros(1010, t_min=1000), census.guesses
    monkeypatch.setattr(census, "guesses", lambda models: guesses(models)[keep] + 1e-3)
    assert np.array_equal(np.array(zeros(1010, t_min=1000)), np.array(whole))


def test_upright_sides_and_close_edges_at_height():
    scanned = scan_zeros(5020, t_min=5000)
    for side in (0.2, 0.45):
        assert count_zeros(5020, t_min=5000, sigma_min=side) == (scanned.real > side).sum()
        assert len(zeros(5020, t_min=5000, sigma_max=side)) == (scanned.real < side).sum()
    edge, step = Fraction(scanned[3].imag), Fraction(1, 10**11)
    assert [len(zeros(edge + d, t_min=5000)) for d in (-step, step)] == [3, 4]


@pytest.mark.parametrize(
    ("left", "bottom", "top"), [(-0.5, 45, 58), (-3, 50, 55), (-1, 700, 720)]
)
def test_the_free_left_side_against_a_walk(monkeypatch, left, bottom, top):
    box = winding.Rectangle(*map(Fraction, (left, 2, bottom, top)))
    quick = winding.winding_number(box)
    monkeypatch.setattr(winding, "LEFT_FREE_FROM", 10**9)
    assert quick == winding.winding_number(box) > 0


@pytest.mark.parametrize("row", [slow_if(i % 16, row) for i, row in enumerate(ZEROS)])
def test_the_nth_zero_against_the_reference(row):
    rho = zero(int(row["n"]), dps=30)
    assert_rounds_to(rho.real, row["real"])
    assert_rounds_to(rho.imag, row["imag"])


@pytest.mark.parametrize("shift", [-9, 4])
def test_the_nth_zero_from_a_poor_window(monkeypatch, shift):
    known, window = zero(20), index._window
    monkeypatch.setattr(index, "_window", lambda n: window(n + shift))
    assert zero(20) == known and complex(zero(-20)) == complex(known).conjugate()


@pytest.mark.slow
def test_a_window_at_height_one_billion():
    found = zeros(10**9 + 1, t_min=10**9)
    assert np.abs(np.array(found) - scan_zeros(10**9 + 1, t_min=10**9)).max() < 3e-7


def test_the_free_left_side_is_the_one_that_was_proved():
    a, t = arb(-float(winding.LEFT_EDGE)), arb(float(winding.LEFT_FREE_FROM))
    assert left_bound(a, t, t.sqrt(), 8 * t * (1 + a)) < 1


def test_a_model_refuses_a_point_outside_its_disc():
    (model,) = rows.row_of_models([acb(0.375, 352)], 1.15, 30)
    for method in (model.value, model.slope):
        with pytest.raises(ValueError, match="inside"):
            method(acb(0.375, 356))
