"""Every public function, over every kind of input. A new function must join the table."""

from collections import deque
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import gmpy2
import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from flint import arb

import pentagonal_nb as p


class Case(NamedTuple):
    good: float  # exact in every type below
    outside: Any = None  # a number where the function has no value
    rest: tuple = ()
    limit: Any = None  # a number past its limit


TAKES_ARRAYS = {
    "D": Case(2, limit=2e12j), "F": Case(2, sympy.pi / 3), "u": Case(2),
    "E": Case(2, sympy.pi), "E_B": Case(2), "E_G": Case(2, 2 * sympy.pi / 3),
    "asymptotic": Case(-2.5, 0.5, limit=1e16), "gamma_approximation": Case(-2.5, rest=(1,)),
    "bessel_series": Case(-2.25, -2.5, (3,), -1e5),
    "dirichlet_sum": Case(2, rest=(10,)), "expected_count": Case(2, -1),
    "z_minus": Case(2, -1), "z_plus": Case(2, 1j), "partial_sum": Case(3, 1j),
    "bromwich": Case(2, limit=1e4), "D_mellin": Case(0, limit=1e4),
    "perron_contour": Case(3, 5, limit=1e70), "perron_integral": Case(3, -1, (1, 10)),
    "phi": Case(0.5, 1), "phi_hankel": Case(0.25, -2), "phi_mellin": Case(0, 1),
    "eta": Case(2j, -1j), "eta_hankel": Case(2j, 1), "approximate_equation": Case(32j),
    "k_x": Case(3, -1), "character": Case(5, 0.5), "coefficient": Case(7, -1),
    "residue": Case(4, 1j), "glaisher": Case(5, -1, limit=1e4), "g": Case(3, 0.5),
    "bernoulli": Case(4, -1), "D_exact": Case(2, 0.5, limit=2000), "exact_value": Case(2, 0.5),
    "count_zeros": Case(0, -1, limit=1e30), "zero": Case(1, 0, limit=1e11),
}  # fmt: skip
# One call gives a whole list, a grid or a ball.
TAKES_ONE = {
    "D_ball": Case(2), "euler_product": Case(5), "pentagonal_numbers": Case(5),
    "zeros": Case(0), "scan_zeros": Case(5),
}  # fmt: skip
ELSEWHERE = {"D_grid", "QuadraticSeries"}  # below, and in test_series_*.py
NO_POINTS = {"AccuracyError", "Rows", "Zero", "Zeros", "formula", "verify"}
NO_POINTS |= {"check", "circle_integral", "compare"}
CASES = TAKES_ARRAYS | TAKES_ONE


def call(name, x):
    return getattr(p, name)(x, *CASES[name].rest)


@cache
def known(name):
    return call(name, CASES[name].good)


def assert_entries(name, found, good):
    """`found` holds the known value where `good` is true, and nan elsewhere."""
    assert isinstance(found, np.ndarray) and found.shape == np.shape(good)
    for value, wanted in zip(np.asarray(found).flat, np.ravel(good), strict=True):
        if wanted:
            assert complex(value) == pytest.approx(complex(known(name)), rel=1e-12, abs=0)
        else:
            assert np.isnan(value)


def test_no_function_is_left_out():
    assert set(p.__all__) == CASES.keys() | ELSEWHERE | NO_POINTS


@pytest.mark.parametrize("name", CASES)
def test_numbers(name):
    x = CASES[name].good
    kinds = [complex, np.complex64, mpmath.mpc, gmpy2.mpc, str, sympy.nsimplify]
    if not x.imag:
        kinds += [
            float,
            Fraction,
            Decimal,
            np.longdouble,
            mpmath.mpf,
            gmpy2.mpq,
            gmpy2.mpfr,
            arb,
        ]
        kinds += [gmpy2.mpz, np.int8] if x == int(x) else []
    for kind in kinds:
        found = call(name, kind(x))
        assert type(found) is type(known(name)) and repr(found) == repr(known(name)), kind


@pytest.mark.parametrize("name", CASES)
def test_what_is_no_number(name):
    for bad in (None, True, "two", float("nan"), gmpy2.mpfr("nan"), object(), pd.NA):
        with pytest.raises((TypeError, ValueError), match=r"must be|not a number"):
            call(name, bad)


@pytest.mark.parametrize("name", TAKES_ONE)
def test_arrays_where_one_number_is_needed(name):
    with pytest.raises(TypeError, match=r"must be"):
        call(name, [1, 2])


@pytest.mark.parametrize("name", TAKES_ARRAYS)
def test_arrays(name):
    x = CASES[name].good
    arrays = [[x], (x,), deque([x]), [str(x)], [mpmath.mpmathify(x)], np.array([x], object)]
    arrays += [np.array(x), np.full((1, 2), x).T, pd.Series([x], [7]), pd.DataFrame([[x]])]
    arrays += [[], np.empty((0, 3)), *([range(x, x + 1)] if isinstance(x, int) else [])]
    for array in arrays:
        found = call(name, array)
        assert type(found) is np.ndarray
        assert_entries(name, found, np.ones(np.shape(array)))


@pytest.mark.parametrize("name", TAKES_ARRAYS)
def test_bad_and_missing_entries(name):
    x, outside = CASES[name][:2]
    arrays = [[x, np.nan], [x, mpmath.nan], [x, -np.inf], [x, pd.NA], np.array([x, None])]
    arrays += [pd.Series([x, None]), pd.Series([str(x), None], dtype="string")]
    arrays += [] if x.imag else [pd.Series([x, None], dtype="Float64")]
    arrays += [] if outside is None else [[x, outside], np.array([x, outside])]
    for array in arrays:
        assert_entries(name, call(name, array), [True, False])
    masked = call(name, np.ma.masked_array([x, x], [False, True]))
    assert masked.mask.tolist() == [False, True]
    assert_entries(name, masked, [True, False])


@pytest.mark.parametrize("name", TAKES_ARRAYS)
def test_what_refuses_the_whole_array(name):
    x, limit = CASES[name].good, CASES[name].limit
    for bad, cause in [
        (None, "NoneType"),
        (True, "bool"),
        ("two", "not a number"),
        ([x], "ragged"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            call(name, [x, bad])
    for huge in (np.broadcast_to(x, 10**13), range(10**13), range(10**30)):
        with pytest.raises(ValueError, match="past the limit"):
            call(name, huge)
    if limit:
        with pytest.raises(ValueError, match="past the limit"):
            call(name, [x, limit])


def test_grids_follow_the_rule():
    sigma = np.ma.masked_array([2, 2], [False, True])
    grid = p.D_grid(sigma, [gmpy2.mpz(0), mpmath.nan, "0"])
    assert grid.mask.tolist() == [[False, True]] * 3
    assert_entries("D", grid, [[1, 0], [0, 0], [1, 0]])
    assert_entries("D", p.D_grid(gmpy2.mpz(2), Fraction(0)), [[1]])


def test_exact_functions_stay_exact():
    signs = p.coefficient(np.arange(12))
    assert signs.dtype.kind == "i" and signs.tolist() == p.euler_product(11)
    huge = (10**30 * (3 * 10**30 - 1)) // 2
    assert p.coefficient([huge, huge + 1]).tolist() == [1, 0]
    odd = 2**62 + 1  # no double; it is 5 modulo 12
    assert p.character(pd.Series([odd, None], dtype="Int64"))[0] == -1
    assert p.character(np.ma.masked_array([odd, 0], [False, True]))[0] == -1
    assert p.character([[odd], [1.0]]).tolist() == [[-1], [1]]
    assert p.bernoulli([1, 10]).tolist() == [Fraction(1, 2), Fraction(5, 66)]
    assert p.D_exact(range(2)).tolist() == [-1, p.D_exact(1)]
    assert p.k_x([10**60])[0] == p.k_x(10**60) and p.count_zeros([3, 5]).tolist() == [0, 1]


def test_exact_entries_are_not_rounded_first():
    assert p.phi(["0.997"])[0] == pytest.approx(float(p.phi("0.997")), rel=1e-15, abs=0)
    assert p.F([sympy.pi / 2])[0] == 0


def test_arguments_broadcast():
    assert p.dirichlet_sum([[0], [1]], [1, 2]).tolist() == [[-1, -2], [-1, -1.5]]
    assert np.isnan(p.gamma_approximation(-2.5, [1, 0])).tolist() == [False, True]
    with pytest.raises(ValueError, match=r"s \(2,\) and terms \(3,\)"):
        p.dirichlet_sum([0, 1], [1, 2, 3])


@pytest.mark.parametrize(
    "bad_option",
    [lambda: p.gamma_approximation([1], 0), lambda: p.gamma_approximation([1], np.nan),
     lambda: p.bromwich([1], 2), lambda: p.asymptotic([1], order=-1), lambda: p.F([1], dps=30)],
)  # fmt: skip
def test_a_bad_option_is_no_gap(bad_option):
    with pytest.raises(ValueError, match=r"alpha|c must|order|dps"):
        bad_option()


def test_a_list_may_hold_what_arrays_yield():
    assert_entries("D", p.D(list(np.ma.masked_array([2, 2], [False, True]))), [True, False])
    assert_entries("D", p.D([np.array(2), "2"]), [True, True])


def test_a_generating_function_keeps_its_digits_near_zero():
    assert p.E_B([1e-10])[0] == 1 + 5e-11
