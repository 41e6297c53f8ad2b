"""What is accepted, and what is refused with its cause."""

from decimal import Decimal

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb

import pentagonal_nb as p
from pentagonal_nb import D, D_ball, D_grid
from pentagonal_nb.engine.core.inputs import read_number

from .support import python


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1/2 + 14*I", 0.5 + 14j), ("(0.5+14j)", 0.5 + 14j), ("(0.5 - 14.0j)", 0.5 - 14j),
        ("1e3j", 1000j), ("-i", -1j), ("−2−i", -2 - 1j), ("3*I/2", 1.5j), ("I*2 + 1", 1 + 2j),
        ("1/2+3/2i", 0.5 + 1.5j), ("1e+2-1e-0i", 100 - 1j), ("2.", 2),
    ],
)  # fmt: skip
def test_text(text, value):
    assert complex(read_number(text)) == value


@pytest.mark.parametrize(
    "text",
    ["", " ", "abc", "1 2", "0.5 14i", "1+2", "i+i", "1+", "--1", "2**3", "1e", "*i", "2*",
     "1/", "/2", "i i", "(1", "1.2.3", "0x10", "1_0", "__import__('os')", "()", "1/0", "1/i"],
)  # fmt: skip
def test_text_that_is_no_number(text):
    with pytest.raises(ValueError, match=r"not a number|divides by zero"):
        D(text)


@pytest.mark.parametrize("function", [D, D_ball])
@pytest.mark.parametrize(
    ("s", "options", "error", "cause"),
    [
        (float("nan"), {}, ValueError, "finite"), (float("inf"), {}, ValueError, "finite"),
        (mpmath.inf, {}, ValueError, "finite"), (sympy.oo, {}, ValueError, "finite"),
        (sympy.nan, {}, ValueError, "finite"), (Decimal("nan"), {}, ValueError, "finite"),
        (None, {}, TypeError, "NoneType"), (True, {}, TypeError, "bool"),
        (np.True_, {}, TypeError, "bool"), (b"1", {}, TypeError, "bytes"),
        (sympy.Symbol("x"), {}, TypeError, "expression"), ("0,5", {}, ValueError, "comma"),
        (sympy.besselj(0, 1), {}, ValueError, "besselj"),
        (1, {"dps": -1}, ValueError, "dps"), (1, {"dps": 0}, ValueError, "dps"),
        (1, {"dps": 1.5}, TypeError, "dps"), (1, {"dps": 5001}, ValueError, "dps.*5000"),
        (1, {"derivative": -1}, ValueError, "derivative"),
        (1, {"derivative": True}, TypeError, "derivative"),
        (1, {"derivative": 21}, ValueError, "derivative.*20"),
        (-10_000.5, {}, ValueError, "Re s.*-10000"), ("-1e400", {}, ValueError, "Re s"),
        (1.1e12j, {}, ValueError, "Im s.*1e12"), ("1e400i", {}, ValueError, "Im s"),
        (1e12j, {"dps": 5000, "derivative": 1}, ValueError, "hours"),
        (1e12j, {"dps": 5000}, ValueError, "hours"),
        ("1e999999999", {}, ValueError, "too long"),
        (Decimal("1e-999999999"), {}, ValueError, "too long"),
        (mpmath.mpf("1e999999999"), {}, ValueError, "too long"),
        pytest.param("1" * 10**6, {}, ValueError, "too long", id="megabyte"),
        pytest.param(1 << 10**6, {}, ValueError, "too long", id="huge"),
    ],
)  # fmt: skip
def test_refusals(function, s, options, error, cause):
    with pytest.raises(error, match=cause):
        function(s, **options)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: D_ball(2e12j), ValueError, "Im s"),
        (lambda: D_ball([1]), TypeError, "array"),
        (lambda: D_ball(arb.nan()), ValueError, "finite"),
        (lambda: D(arb(1, 0.1)), ValueError, "D_ball"),
        (lambda: D([1], dps=30), ValueError, "dps"),
        (lambda: D([1, None]), TypeError, "NoneType"),
        (lambda: D([[1], [1, 2]]), ValueError, "ragged"),
        (lambda: D(np.array([True])), TypeError, "bool"),
        (lambda: D([1, 2e12j]), ValueError, "Im s"),
        (lambda: D_grid([1j], [1]), TypeError, "sigma must be real"),
        (lambda: D_grid([1], [[1]]), ValueError, "t must be one-dimensional"),
        (lambda: D_grid([1], [2e12]), ValueError, "Im s"),
        (lambda: p.coefficient(-1), ValueError, "n must"),
        (lambda: p.coefficient(1.5), TypeError, "integer"),
        (lambda: p.bromwich(1, 1.05), ValueError, "c must"),
        (lambda: p.bromwich(1, -sympy.pi / 3), ValueError, "c must"),
        (lambda: p.bromwich(1, 1j), ValueError, "c must"),
        (lambda: p.bromwich(1e6j), ValueError, "use D"),
        (lambda: p.bromwich(1999j, 1.04, dps=5000), ValueError, "use D"),
        (lambda: p.F(sympy.pi / 3), p.AccuracyError, "pole"),
        (lambda: p.asymptotic(0.5), ValueError, "pole"),
        (lambda: p.gamma_approximation(1, 0), ValueError, "alpha"),
        (lambda: p.perron_integral(2, 0, 10), ValueError, "kappa"),
        (lambda: p.perron_integral(1e9, 2, 10), ValueError, "smaller kappa"),
        (lambda: p.perron_contour(5), ValueError, "pole"),
        (lambda: p.perron_contour(6, 2), ValueError, "c must"),
        (lambda: p.phi(1), ValueError, r"\|q\| < 1"),
        (lambda: p.phi("0.6+0.8i"), ValueError, r"\|q\| < 1"),
        (lambda: p.eta(1), ValueError, "Im tau > 0"),
        (lambda: p.eta_hankel(-1j), ValueError, "Im tau > 0"),
        (lambda: p.eta_hankel(1e-9j), ValueError, "use phi or eta"),
        (lambda: p.phi_hankel(0.5, turn=sympy.pi / 6), ValueError, "between the poles"),
        (lambda: p.phi_hankel(0.5, turn=0, shifted=False), ValueError, "between the poles"),
        (lambda: p.phi_hankel(0.5, half_width=0), ValueError, "half_width"),
        (lambda: p.phi_hankel(0.5, length=3), ValueError, "length is too short"),
        (lambda: p.phi_hankel(0.5, half_width=1e8), ValueError, "hours"),
        (lambda: p.phi_mellin(-0.9999), ValueError, "use phi"),
        (lambda: p.D_exact(1001), ValueError, "1000: use D"),
        (lambda: p.D_exact(0.5), TypeError, "integer"),
        (lambda: p.zeros(1, t_min=2), ValueError, "reversed"),
        (lambda: p.scan_zeros(-1), ValueError, "reversed"),
        (lambda: p.count_zeros(5, sigma_min=3), ValueError, "reversed"),
        (lambda: p.zeros(1_000_001), ValueError, "use scan_zeros"),
        (lambda: p.count_zeros("1e400"), ValueError, "expected_count"),
        (lambda: p.count_zeros(2e6, sigma_min=0.5), ValueError, "use scan_zeros"),
        (lambda: p.zero(-(10**11)), ValueError, "past the limit"),
        (lambda: p.zeros(5000, dps=5000), ValueError, "lower dps"),
        (lambda: p.scan_zeros(1e9), ValueError, "window"),
        (lambda: p.zeros(5, executor=2), TypeError, "Executor"),
        (lambda: p.zeros(5, checkpoint=True), TypeError, "checkpoint"),
    ],
)
def test_other_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_the_library_loads_no_heavy_package():
    run = python(
        "import sys; from pentagonal_nb import *; D(2); D([2]); zeros(5); phi(0.5)\n"
        "print(*{'matplotlib', 'ipywidgets', 'sympy'} & set(sys.modules), end='')"
    )
    assert (run.returncode, run.stdout) == (0, "")
