"""Files of points, as people save them."""

import io
import tracemalloc
from collections import deque
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from pentagonal_nb.ui.cli.point_files import PointFile, read_points, survey, typical


def points(data):
    return [complex(s) for s in read_points(data)[0].values()]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize(
    "text",
    [
        "0.5+14i\n-2.25",
        "0,5+14i\r-2,25\r",
        "\n 0.5 + 14i \r\n\r\n-2.25\r\n",
        "0.5 14\n-2.25   0\n",
        "Données, série B\n\nre,im\n0.5,14\n-2.25,0\n,\n",
        "sep=;\nRe(s);Im(s)\n0,5;14\n-2,25;0\n",
        "t\tsigma\n14\t0,5\n0\t-2,25\n",
        '"0,5","14"\n"-2,25","0"\n',
        ";0.5;14;\n;-2.25;0;\n",
        "# a comment\nname,s\nfirst,0.5+14i\nsecond,-2.25\n",
        "0,5 14\n-2,25 0\n",
        "s\n0,5+14i\n-2,25",
        "n,real,imag\n1,5E-01,1.4E+01\n2,-2.25,0\n",
    ],
)
def test_the_same_points(text, encoding):
    assert points(text.encode(encoding)) == [0.5 + 14j, -2.25]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"0,5\n", "line 1: '0,5' could be"),
        (b"title\n1,25\n2,5\n", "line 2: '1,25' could be"),
        (b"0.25\n0,5\n", "line 2"),
        (b"1;2\n3\n", "line 2: column 2 is empty"),
        (b"1,2,3.0\n", "line 1: there are more than two columns"),
        (b"1\nabc\n", "line 2.*'abc'"),
        (b"nan\n1\n", "line 1.*finite"),
        (b"O.5,14\n1.5,2\n", "line 1"),
        (b"t\n14\n", "only one"),
        (b"re,im\n0,5,14\n", "more columns"),
        (b"1.000,5;2\n", "line 1"),
        (b"(2.25),0\n", "line 1.*brackets"),
        (b"re,im\n#DIV/0!,1\n1,2\n", "line 2.*DIV"),
        (b"", "no points"),
        (b"just words\n", "no points"),
        (b"1\n1e999999999\n", "line 2.*too long"),
        pytest.param(b"1" * 10**6, "line 1 is too long", id="megabyte"),
        ("1\n".encode("utf-16")[:-1], "cut short"),
    ],
)
def test_what_is_refused(data, cause):
    with pytest.raises(ValueError, match=cause):
        points(data)


@pytest.mark.parametrize(
    "text",
    [
        "# t,sigma\n14,0.5\n0,-2.25",
        "# t sigma\n14,0.5\n0,-2.25",
        "# t, sigma\n# made on Monday\n14 0.5\n0 -2.25",
        "A title\n# Im s  Re s\n14\t0.5\n0\t-2.25",
        "# columns: t and sigma\n14;0,5\n0;-2,25",
        "# 1:t 2:sigma\n14 0.5\n0 -2.25",
        "# column 1: t\n# column 2: sigma\n14 0.5\n0 -2.25",
        "% t sigma\n14 0.5\n0 -2.25",
        "# t (height), sigma (real part)\n14 0.5\n0 -2.25",
        "# n t sigma\n1 14 0.5\n2 0 -2.25",
        "# t sigma\n14 0.5\n# t sigma\n0 -2.25",
        "# t sigma\nre im\n0.5 14\n-2.25 0",
        "# some points\n0.5 14\n-2.25 0",
        "# no header\n0.5,14\n-2.25,0",
        "# s values\n0.5 14\n-2.25 0",
        "Name: test\n0.5,14\n-2.25,0",
        "z values\n0.5,14\n-2.25,0",
        "# s D(s)\n0.5+14i 1\n-2.25 2",
        "# n s\n1 0.5+14i\n2 -2.25",
        '"# t","sigma"\n"14","0.5"\n"0","-2.25"',
        ", value\n0, 0.5+14i\n1, -2.25",
        ";value\n0;0,5+14i\n1;-2,25",
        "\uff10\uff0e\uff15+14i\n-2.25",
        "# x values\n0.5 14\n-2.25 0",
        "# t from 0 to 14, at two values of sigma\n0.5 14\n-2.25 0",
        "# saved in C:\\2024\\\n0.5 14\n-2.25 0",
        "My points\n0.5 14\n-2.25 0",
        "Points\n0.5,14\n-2.25,0",
        "s\n0.5 14\n-2.25 0",
        "n,value\n7,0.5+14i\n9,-2.25",
        "name re im\na 0.5 14\nb -2.25 0",
        '"","x"\n"1",0.5+14i\n"2",-2.25+0i',
        '"t" "sigma"\n"1" 14 0.5\n"2" 0 -2.25',
        "5.0 E-1 1.4 E1\n-2.25 0.E-38",
        "%1 = [1/2 + 14*I, -2.2500]~",
        "[0.5 14]\n\n[-2.25 0]\n",
        "[0.5, 14; -2.25, 0]",
        "Out[3]//InputForm=\n{0.5`20. + 14.0\\\n00`20.*I, \n -9/4}",
        "{{0.5, 14}, {-2.25, 0}}",
        "# t sigma\n{{14, 0.5}, {0, -2.25}}",
        "0.50\\\n00 + \n 14. I\n-2.25",
        "2-element Vector{ComplexF64}:\n   0.5 + 14.0im\n -2.25 + 0.0im",
        "ComplexF32[0.5f0 + 14.0f0im, -2.25f0 + 0.0f0im]",
        "Complex{Rational{Int64}}[1//2 + 14//1*im, -9//4 + 0//1*im]",
        "  (0.500000000,14.0000000)\n  ( -2.25000000    ,  0.00000000    )",
        "  (0.500000000,14.0000000)   (-2.25000000,0.00000000)",
        "  0.5000D+00  0.1400D+02\n -0.2250D+01  0.0000D+00",
        '["0.5+14i", -2.25]',
        '{"points": [{"im": 14, "re": 0.5}, {"re": -2.25, "im": 0}]}',
        '{"t": [14, 0], "sigma": [0.5, -2.25]}',
        '[{"s": {"re": 0.5, "im": 14}}, {"s": {"re": -2.25, "im": 0}}]',
    ],
)
def test_what_programs_write(text):
    assert points(text.encode()) == points(text.encode("utf-16")) == [0.5 + 14j, -2.25]


POINTS = np.array([0.5 + 14j, 2, -1.5 - 3j])
FRAMES = {
    "named": (pd.DataFrame({"t": POINTS.imag, "sigma": POINTS.real}), POINTS),
    "unnamed": (pd.DataFrame(np.c_[POINTS.real, POINTS.imag]), POINTS),
    "complex": (pd.DataFrame({"s": POINTS}), POINTS),
    "real": (pd.DataFrame({"value": POINTS.real}), POINTS.real),
    "series": (pd.Series(POINTS.real), POINTS.real),
    "named series": (pd.Series(POINTS, name="s"), POINTS),
}


@pytest.mark.parametrize(
    "index", [[0, 1, 2], [3, 70, 5], ["a", "b", "c"], pd.Index([4, 5, 9], name="run")], ids=str
)
@pytest.mark.parametrize("kind", FRAMES)
def test_a_row_label_is_never_a_coordinate(kind, index):
    frame, expected = FRAMES[kind]
    frame = frame.set_axis(index)
    texts = [str(frame)]
    if not frame.index.name or "named" in kind.split() or kind == "complex":
        texts += [frame.to_csv(), frame.to_csv(sep="\t"), frame.to_csv(sep=";")]
    for text in texts:
        assert points(text.encode()) == expected.tolist(), text


@pytest.mark.parametrize("orient", ["records", "columns", "index", "split", "table"])
def test_json_from_pandas(orient):
    assert points(FRAMES["named"][0].to_json(orient=orient).encode()) == POINTS.tolist()


def test_numpy():
    for data, header in [(POINTS, ""), (np.c_[POINTS.imag, POINTS.real], "t sigma")]:
        np.savetxt(file := io.BytesIO(), data, header=header)
        assert points(file.getvalue()) == POINTS.tolist()
    assert points(str(POINTS).encode()) == points(repr(POINTS).encode()) == POINTS.tolist()


def test_json_numbers_are_not_rounded():
    assert read_points(b'[{"s": 0.1}]')[0][1].real == Fraction(1, 10)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0\n0.5\n1\n1.5", [0, 0.5, 1, 1.5]),
        ("1 14.5\n2 14.5\n3 14.5", [1 + 14.5j, 2 + 14.5j, 3 + 14.5j]),
        ("0 1\n0 2", [1j, 2j]),
        ("re,im\n0,1\n1,2.5", [1j, 1 + 2.5j]),
        ("# re,im\n0,5", [5j]),
        (",0,2\n,2.5,3\n", [2j, 2.5 + 3j]),
    ],
)
def test_small_integers_can_be_coordinates(text, expected):
    assert points(text.encode()) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,1\n0.5,14.0\n2.0,0.0", "line 1: .*pandas gives to columns"),
        ("0\n0.5\n2.0", "line 1: .*pandas gives to columns"),
        ("0,0.5\n1,2.0\n2,-1.5", "numbers of the rows"),
        ("1 14.13\n2 21.02", "numbers of the rows"),
        ("run,value\n1,0.5\n2,2.0", "numbers of the rows"),
        (str(pd.DataFrame({"s": np.arange(100) / 2})), "left out"),
        (",Title\n0.5,14", "labels of the rows"),
        (",value\n0,\n1,", "column 2 is empty"),
        (",value\n0,NaN", "'NaN'"),
        ("value,\n0.5,0\n2.0,1", "last column"),
        ("# t\n14", "only one"),
        ("Im s\n14", "only one"),
        ("t\n14,5", "only one"),
        ("# n t\n1 14.1", "only one"),
        ("# t sigma\n# sigma t\n1.5 2", "two comments"),
        ("# t sigma\n1.5 2\n# sigma t\n1.5 2", "line 3: .*another order"),
        ("# t sigma\n14 0.5 3", "more than two columns"),
        ("1.5\n1.0-100", "line 2: .*Fortran"),
        ("(1.0-100,2.0)", "Fortran"),
        ("(1,5)", "line 1"),
        ("1.5\\\n", "cut short"),
        ("[0.5, 14]", "two points, or the parts of one"),
        ("[1, 2, 3]\n[4, 5, 6]", "more than two columns"),
        ("{1, 2,\n x}", "line 2: .*'x'"),
        ("{1, 2, 3", "not closed"),
        ('[{"s": 1}, {"s": 2}', "cut short"),
        ('[{"s": 1}, {"s": ', "cut short"),
        ('[{"s": null}]', "not a number"),
        ('[{"a": 1, "b": 2}]', "name no point"),
        ('{"re": [1, 2], "im": [3]}', "differ in length"),
        ('{"sigma": [1, 2, 3], "t": 14}', "not a number"),
        ("[]", "no points"),
        ("PK\x03\x04", "workbook"),
    ],
)
def test_what_could_be_misread(text, cause):
    with pytest.raises(ValueError, match=cause):
        points(text.encode())


LONG = {
    "table": ("re,im\n", "0.5,{}.25\n", ""),
    "vector": ("{", "0.5 + {}.25 I, ", "1}"),
    "matrix": ("[", "[0.5, {}.25], ", "[1, 2]]"),
    "json": ("[", '{{"re": 0.5, "im": {}.25}},\n', '{"s": 1}]'),
}


def long_file(kind, count, digits=0):
    start, row, end = LONG[kind]
    return io.BytesIO(
        (
            start
            + "".join(row.format(str(i + 1).ljust(digits, "0")) for i in range(count))
            + end
        ).encode()
    )


@pytest.mark.parametrize("kind", LONG)
def test_glimpses_see_all_of_a_long_file(kind):
    count, some = typical(PointFile(long_file(kind, 50_000)))
    assert 45_000 < count < 55_000
    assert min(s.imag for s in some) < 5_000 and max(s.imag for s in some) > 45_000


@pytest.mark.slow
@pytest.mark.parametrize("kind", LONG)
def test_memory_does_not_grow_with_the_file(kind):
    def peak(count):
        file = long_file(kind, count, digits=1000)
        tracemalloc.start()
        try:
            assert deque(enumerate(survey(PointFile(file)), 1), maxlen=1)[0][0] >= count
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(400)  # the first reading of a process also compiles patterns
    assert peak(1600) < 1.5 * peak(400)
