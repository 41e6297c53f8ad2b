"""Each bound of the square-root formula, against the true error."""

import random

import pytest
from flint import acb, acb_series, arb

from pentagonal_nb import D_ball
from pentagonal_nb.engine.balls.euler_maclaurin import euler_maclaurin
from pentagonal_nb.engine.balls.powers import head
from pentagonal_nb.engine.balls.saddle import Path, error_bound, midpoint_sum, plan
from pentagonal_nb.engine.balls.square_root import dual_sums, log_factor, split, square_root
from pentagonal_nb.engine.core.context import working
from pentagonal_nb.engine.series import CHI

from .support import VALUES, point, slow_if


def true_integral(s, M, N):
    """What Euler-Maclaurin summation leaves for the integral, by the exact identity."""
    rest = euler_maclaurin(s, 250)[0] - head(s, M)[0]
    return rest * (1 + (2 * s).exp_pi_i()) - dual_sums(s, [N], 300)[0][0]


@pytest.mark.parametrize("seed", range(12))
def test_poor_paths_stay_within_their_bounds(seed):
    choose = random.Random(seed)
    s = acb(choose.choice([0, 0, 0.25, -0.5, -3, 2]), choose.uniform(100, 2500))
    M, N = split(float(s.imag), choose.choice([0, 0, 6]))
    with working(400):
        truth, shares = true_integral(s, M, N), []
        for _ in range(25):
            h, length = choose.uniform(0.4, 2.5), choose.uniform(10, min(M, 24))
            path = Path(M, h, int(length / h) + 1, 3 * choose.randint(1, min(M - 10, 30) // 3))
            error = abs(midpoint_sum(s, path, N)[0] - truth)
            shares.append(float(error / error_bound(s, path, N)))
    assert 1e-14 < max(shares) < 1


@pytest.mark.parametrize(
    "path",
    [
        Path(63, 0.5, 10, 21),
        Path(66, 0.5, 40, 21),
        Path(63, 0.5, 40, 20),
        Path(63, 0.5, 40, 54),
        Path(63, 1, 90, 21),
    ],
)
def test_a_path_outside_the_proof_has_no_bound(path):
    assert not error_bound(acb(0.5, 1000), path, 60).is_finite()


def test_the_bound_on_a_box_covers_its_points():
    (M, N), s = split(1000), acb(0.25, 1000)
    path, shifts = plan(M, 60), [0, 1, -1, 1j, -1j, -0.7 + 0.7j]
    whole = error_bound(s, path, N, 1)
    assert whole < 1e-12 and all(error_bound(s + d, path, N) <= whole for d in shifts)


@pytest.mark.parametrize("bits", [4, 12, 30])
@pytest.mark.parametrize("order", [0, 1])
def test_the_tail_of_each_bessel_series(bits, order):
    def exact(s):
        terms = (
            CHI[n % 12]
            * n ** (2 * s - 1)
            * (-((arb.pi() * n / 12) ** 2) + acb(0)).hypgeom_0f1(s + 0.5)
            for n in range(1, 6)
        )
        return log_factor(acb_series([s]))[0].exp() * sum(terms)

    with working(300):
        s, step = acb(3, 60), arb(2) ** -60  # the last term is nearly all of this sum
        known = (exact(s + step) - exact(s - step)) / (2 * step) if order else exact(s)
        ours = dual_sums(s, [5], bits, order)[0][order]
        assert ours.contains(known.mid()) and ours.rad() < 200 * abs(ours.mid() - known)


@pytest.mark.parametrize("s", [0.5 + 150j, -20 + 400j, 9 + 777.7j, 0.25 + 3000j])
@pytest.mark.parametrize("bits", [10, 80])
def test_every_derivative_is_held(s, bits):
    ours, known = square_root(acb(s), bits, 8), euler_maclaurin(acb(s), 300, 8)
    assert all(ours[j].is_finite() and ours[j].contains(known[j]) for j in range(9))


def height(row):
    return abs(float(row["s_imag"]))


@pytest.mark.parametrize(
    "row", [slow_if(height(row) > 1e9, row) for row in VALUES if height(row) > 1e4], ids=point
)
def test_balls_at_great_heights(row):
    ball = D_ball(point(row), dps=20)
    with working(150):
        known = acb(arb(row["d_real"]), arb(row["d_imag"]))
        assert ball.rel_accuracy_bits() > 66 and abs(ball - known) < 1e-20 * abs(known)


@pytest.mark.parametrize("t", [1e7, -1e7])
@pytest.mark.parametrize(("radius", "derivative"), [(1e-12, 0), (2**-10, 1), (2**-4, 0)])
def test_a_ball_at_a_great_height(t, radius, derivative):
    ball = D_ball(acb(arb(0.5, radius), t), derivative=derivative)
    assert ball.rad() < 1e4 * radius * 30**derivative
    assert all(
        ball.contains(D_ball(complex(0.5 + x * radius, t), derivative=derivative))
        for x in (-0.99, 0.99)
    )


def test_a_ball_high_on_the_left():
    ball, inner = D_ball(acb(arb(-9, 2**-10), 10**7)), D_ball(-9.0009 + 1e7j)
    assert ball.contains(inner) and ball.rad() < abs(inner) / 10


def test_a_path_that_runs_backwards_has_no_bound():
    assert not error_bound(acb(0.5, 1000), Path(63, -0.732, -23, -18), 60).is_finite()
