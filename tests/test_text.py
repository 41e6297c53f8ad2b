"""Numbers and vectors, as other programs print them."""

from fractions import Fraction

import pytest

from pentagonal_nb import D
from pentagonal_nb.engine.core.text import parse, vector, walk

SPELLINGS = {
    ("1.5e-10", "0"): [
        "1.5000000000 E-10", "1.5*^-10", "1.5`*^-10", "1.5`20.*^-10", "1.5``-3.2*^-10",
        "1.5*10^-10", "1.5×10^(-10)", "1.5f-10", "1.5D-10", "0.15Q-09", "1.\\\n5*^-10",
        "1.5\\\r\n  \r\n>    00*^-10",
    ],
    ("0.5", "14"): [
        "0.5 + 14.0 I", "0.5` + 14.` I", "0.5`+14.`*I", "0.5`30. + 14.`30.*I", "1/2 + 14*I",
        "5.0 E-1 + 1.4 E1*I", "0.5 + 14.0im", "0.5f0 + 14.0f0im", "1//2 + 14//1*im",
        "(0.5,14.0)", "(  0.500000000    ,  14.0000000    )", "(5.0D-01,1.4D+01)",
        "Complex[Rational[1, 2], 14]", "ComplexF64(0.5, 14.0)", "1/2 + 14 \\[ImaginaryI]",
        "(1 + 28*I)/2", "Float16(0.5) + Float16(14.0)im", "(1/2) + (14*I)", "0.5 +\n 14 I",
    ],
    ("-1/2", "-29/2"): [
        "-1/2 - (29*I)/2", "-(1/2) - (29 I)/2", "-1/2 - 29/2*I", "-1//2 - 29//2*im",
        "-0.5`-14.5`I", "-(1+29*I)/2", "-1/2 + (-29*I)/2",
    ],
    ("0", "1"): ["im", "0.E-38 + I", "0``20. + I", "(0, 1)", "0 + 1im"],
    ("1", "-100"): ["1.0-100i", "1.0-100 I"],
}  # fmt: skip


@pytest.mark.parametrize(
    ("text", "parts"), [(text, parts) for parts, texts in SPELLINGS.items() for text in texts]
)
def test_a_spelling_is_read_exactly(text, parts):
    assert parse(text, "s") == tuple(map(Fraction, parts))


def test_d_takes_them():
    assert D("1.0 E-1 + 14.0`5 I", dps=40) == D("0.1+14i", dps=40)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1.0-100", "Fortran"), ("0.1234+101", "Fortran"), ("(1.0-100,2.0)", "Fortran"),
        ("(1,5)", "one number or a pair"), ("(1,234.5)", "one number or a pair"),
        ("(1.0,2.0i)", "must be real"), ("1//2im", "Julia"), ("1/2im", "Julia"),
        ("2*1.5", "write it like"), ("2(3)", "write it like"), ("(i)i", "write it like"),
        ("1.5`2`3", "write it like"), ("1.5 E", "write it like"), ("1e2*^3", "write it like"),
        ("1.5 d3", "write it like"), ("1///2", "write it like"), ("*****", "write it like"),
        ("(1.0,2.0,3.0)", "comma"), ("1//0", "divides by zero"), ("NaN + NaN*im", "finite"),
        ("1*^999999999", "too long"), ("1 E999999999", "too long"), ("{1, 2}", "vector"),
    ],
)  # fmt: skip
def test_what_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse(text, "s")


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        ("[1.5 E-5, 1/2 + 14*I]~", ["1.5 E-5", "1/2 + 14*I"]),
        ("{Complex[1, 2], (29 I)/2, 1.\\\n5}", ["Complex[1, 2]", "(29 I)/2", "1.5"]),
        ("[0.5+14.j 2.  +0.j -1. -2.j]", ["0.5+14.j", "2.+0.j", "-1.-2.j"]),
        ("[ 0.5 -2.   3. ]", ["0.5", "-2.", "3."]),
        ("[(1.0,2.0), (3.0,4.0)]", ["(1.0,2.0)", "(3.0,4.0)"]),
        ("[1, 2; 3, 4]", [["1", "2"], ["3", "4"]]),
        ("[[1 2]\n [3 4]]", [["1", "2"], ["3", "4"]]),
        ("{}", []),
    ],
)
def test_vectors_in_any_pieces(text, entries):
    assert vector(text) == entries
    assert list(walk(text)) == list(walk([text]))  # a character at a time


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[1, 2", "not closed"), ("[1, 2}", "not closed"), ("[1,, 2]", "empty"),
        ("[1, 2] 3", "outside"), ("[1]]", "outside"), ("[" * 100, "nested"),
    ],
)  # fmt: skip
def test_damaged_vectors(text, cause):
    with pytest.raises(ValueError, match=cause):
        vector(text)
