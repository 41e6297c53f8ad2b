"""One rule for what a number is: it is read exactly, or refused by name."""

import numbers
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from flint import acb, arb, fmpq, fmpz

import pentagonal_nb as p
from pentagonal_nb import D
from pentagonal_nb.engine.core.inputs import read_number

from .support import assert_close

CLONE = mpmath.mp.clone()


def only(kind=None, **members):
    """A number that has these members and no others."""
    made = type("Only", (), members)
    return (kind.register(made) if kind else made)()


def rounding(value):
    """A number that only rounds itself, as `value(context)`, for mpmath."""

    def rounded(self, prec, rounding):
        with CLONE.workprec(prec):
            return value(CLONE)

    return only(_mpmath_=rounded)


HALVES = [
    0.5, 0.5 + 0j, Fraction(1, 2), Decimal("0.5"), " 1/2 ", "5E-1", "+.5", np.str_("0.5"),
    np.float16(0.5), np.longdouble(0.5), np.clongdouble(0.5), mpmath.mpf(0.5), CLONE.mpc(0.5),
    sympy.S.Half, sympy.Float(0.5), fmpq(1, 2), arb(0.5), acb(0.5),
    gmpy2.mpq(1, 2), gmpy2.mpfr(0.5), gmpy2.mpc(0.5),
    only(as_integer_ratio=lambda self: (1, 2)),
    only(numbers.Rational, numerator=lambda self: 1, denominator=lambda self: 2),
    only(numbers.Complex, real=lambda self: 0.5, imag=lambda self: 0),
    only(_mpf_=(0, 1, -1, 1)), only(_mpc_=((0, 1, -1, 1), (0, 0, 0, 0))),
    rounding(lambda context: context.mpf(0.5)), only(_sympy_=lambda self: sympy.S.Half),
]  # fmt: skip
TWOS = [
    2.0, 2 + 0j, "2", "2e0", Fraction(2), Decimal("2.0"), np.uint8(2), np.float32(2), fmpz(2),
    mpmath.mpf(2), sympy.Integer(2), arb(2), gmpy2.mpz(2), gmpy2.xmpz(2), gmpy2.mpfr(2),
    only(__index__=lambda self: 2),
    only(__index__=lambda self: 2, __array__=lambda self, *_, **__: np.array(2)),
]  # fmt: skip


def name(value):
    return type(value).__name__


@pytest.mark.parametrize("half", HALVES, ids=name)
def test_every_kind_of_number(half):
    assert D(half, dps=30) == D("0.5", dps=30)
    assert D([half, half])[1] == D([0.5, 0.5])[1]
    assert p.phi([[half]])[0, 0] == pytest.approx(0.288788095086602, rel=1e-12)


@pytest.mark.parametrize("two", TWOS, ids=name)
def test_a_whole_number_is_an_integer(two):
    with mpmath.workdps(50):
        assert_close(D(two), -108 + 16 * mpmath.sqrt(3) * mpmath.pi + 2 * mpmath.pi**2, 47)
    assert p.coefficient(two) == -1 and p.dirichlet_sum(1, two) == -1.5
    assert p.coefficient([two, 0]).tolist() == [-1, 1]
    assert D(1, derivative=two, dps=two) == D(1, derivative=2, dps=2)


def test_mpmath_can_count_in_floats():
    total = mpmath.nsum(lambda n: p.character(n) / n**2, [1, 2400])
    assert abs(total - mpmath.pi**2 / (6 * mpmath.sqrt(3))) < 1e-9
    assert p.dirichlet_sum(2, 1e3) == p.dirichlet_sum(2, 1000)


def test_long_binary_numbers_are_not_rounded():
    exact = 1 + Fraction(1, 2**5000)
    long = gmpy2.mpfr(gmpy2.mpq(exact), 5001)
    for value in (long, gmpy2.mpc(long, 0, 5001), rounding(lambda c: 1 + c.ldexp(1, -5000))):
        assert read_number(value).real == exact
    assert read_number(gmpy2.mpc(1, -2)) == read_number("1-2i")


@pytest.mark.parametrize(
    "pi", [mpmath.pi, CLONE.pi, sympy.pi, rounding(lambda c: +c.pi)], ids=name
)
def test_constants_are_not_rounded(pi):
    assert_close(D(pi, dps=40), "-1.105262124245132361644629599716892555945", 39)


def test_other_constants():
    with mpmath.workdps(70):
        known = D(mpmath.mpc(mpmath.log(3), -mpmath.sqrt(2)))
    assert_close(D(sympy.log(3) - sympy.sqrt(2) * sympy.I, dps=50), known, 50)
    assert D(mpmath.eps, dps=25) == D(CLONE.eps, dps=25) == D(2.0**-52, dps=25)
    assert p.F(sympy.pi / 2) == 0 and p.u(sympy.pi / 3) == 0


@pytest.mark.parametrize(
    "tiny", [mpmath.exp(-50000), mpmath.exp(-1e18), sympy.exp(-50000)], ids=name
)
def test_numbers_too_small_for_a_fraction(tiny):
    assert p.phi(tiny) == 1 and D(tiny) == -1 and p.phi([tiny])[0] == 1
    assert_close(
        p.E_G(tiny), mpmath.mpf(sympy.N(tiny, 30) if name(tiny) == "exp" else tiny) / 2, 15
    )


@pytest.mark.skipif(np.finfo(np.longdouble).maxexp <= 1024, reason="no wider than a double")
def test_a_long_double_beyond_the_doubles():
    huge = np.longdouble("1e400")
    assert D(huge) == -1 and D(np.array([huge]))[0] == -1
    assert p.expected_count(huge) > mpmath.mpf("1e400")


@pytest.mark.parametrize(
    "value",
    [gmpy2.mpfr("nan"), gmpy2.mpfr("inf"), gmpy2.mpc("nan+1j"), gmpy2.mpc(1, gmpy2.inf()),
     CLONE.nan, CLONE.mpc(0, CLONE.inf), only(_mpf_=mpmath.nan._mpf_), Decimal("snan"),
     np.longdouble("nan"), arb.pos_inf(), arb.nan(), rounding(lambda c: c.nan)],
    ids=name,
)  # fmt: skip
def test_what_is_not_finite(value):
    with pytest.raises(ValueError, match="s must be finite"):
        D(value)
    assert np.isnan(p.F([value, 1])).tolist() == [True, False]


@pytest.mark.parametrize(
    ("value", "error", "cause"),
    [
        (only(__float__=lambda self: 0.5), TypeError, "not Only"),
        (only(numbers.Real, __float__=lambda self: 0.5), TypeError, "not Only"),
        (np.timedelta64(2, "s"), TypeError, "timedelta64"),
        (mpmath.iv.mpf([1, 2]), ValueError, "not a point"),
        (gmpy2.mpfr(2) ** 10**8, ValueError, "too long"),
        ({1, 2}, TypeError, "not set"),
    ],
    ids=name,
)
def test_what_cannot_be_read_exactly(value, error, cause):
    for given in (value, [value]):
        with pytest.raises(error, match=cause):
            D(given)
