"""Files of points, as people save them."""

import pytest

from pentagonal_nb.ui.cli.point_files import read_points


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
