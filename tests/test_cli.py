"""The command line."""

import csv
import io
import json
import os
import signal
import subprocess
import time
from fractions import Fraction

import pytest

from pentagonal_nb import scan_zeros, zeros
from pentagonal_nb.ui.cli import streams
from pentagonal_nb.ui.cli.commands import main

from .support import COMMAND, DATA, ROOT, VALUES, ZEROS


@pytest.fixture
def run(capsys):
    def call(*arguments):
        assert main([str(a) for a in arguments]) == 0
        return capsys.readouterr().out

    return call


def test_negative_points_need_no_dashes(run):
    text = run("eval", "-2.5", "--dps", 5, "-1+3i", "-i", "-.5", "-1/3", "--format", "csv")
    points = [row[:2] for row in csv.reader(text.splitlines()[1:])]
    assert points == [["-2.5", "0"], ["-1", "3"], ["0", "-1"], ["-0.5", "0"], ["-1/3", "0"]]


def test_no_digit_is_lost(run, tmp_path):
    rows = [row for row in VALUES if float(row["s_imag"]) <= 1e4]
    path = tmp_path / "points.csv"
    path.write_text("\n".join(",".join(row) for row in [rows[0], *(r.values() for r in rows)]))
    assert (
        list(
            csv.DictReader(
                run("eval", "--file", path, "--dps", 40, "--format", "csv").splitlines()
            )
        )
        == rows
    )
    assert json.loads(run("eval", "--file", path, "--dps", 40, "--format", "json")) == rows
    assert (
        run("zeros", 50, "--dps", 30, "--format", "csv").splitlines()
        == (DATA / "zeros.csv").read_text().splitlines()[:44]
    )
    scanned = json.loads(run("zeros", 30, "--from", -10, "--scan", "--format", "json"))
    assert [complex(float(z["real"]), float(z["imag"])) for z in scanned] == scan_zeros(
        30, t_min=-10
    ).tolist()


def test_tables(run):
    assert run("eval", 0, "--derivative", 1).split() == [
        "s",
        "D'(s)",
        "0",
        "-0.595423741515345",
    ]
    assert run("exact", -3) == "0\n" and r"\sqrt{3} \pi" in run("exact", 1, "--latex")
    assert "pi**1000" in run("exact", 1000)
    assert ZEROS[8]["imag"][:16] in run("zeros", 40, "--jobs", 2)
    assert "not proved" in run("zeros", 5, "--scan")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "required"),
        ("evil", "invalid choice"),
        ("eval", "at least one point"),
        ("eval 0,5", "comma"),
        ("eval 1e999999999", "too long"),
        ("eval -inf", "finite"),
        ("eval 1 --dps x", "--dps"),
        ("eval 1 --dps -3", "dps must"),
        ("eval 1 --what", "--what"),
        ("eval 1 1e13i", "at '1e13i': |Im s|"),
        ("eval --file nowhere", "nowhere: No such file"),
        ("eval 1 --file x", "not both"),
        ("exact 1001", "limit of 1000"),
        ("exact 1.5", "K"),
        ("zeros 5 --from 9", "reversed"),
        ("zeros 5 --scan --dps 9", "--dps"),
        ("zeros 5 --jobs 0", "--jobs"),
        ("zeros 5 --jobs 2 --scheduler x", "not both"),
        ("zeros 5 6", "unexpected"),
        ("zeros 1e7", "scan"),
    ],
)
def test_errors_are_one_line(capsys, arguments, cause):
    assert main(arguments.split()) == 2
    out, err = capsys.readouterr()
    assert out == "" and err.count("\n") == 1 and cause in err


@pytest.mark.parametrize("form", ["table", "csv", "json"])
@pytest.mark.parametrize(
    "call",
    ["eval 0.5+14i -1/3 2 1/3-i/7 --derivative 4", "eval 0 1 2", "zeros 8", "zeros 8 --scan"],
)
def test_it_reads_back_what_it_writes(run, tmp_path, call, form):
    def written(*arguments):
        rows = list(csv.reader(run(*arguments, "--format", "csv").splitlines()))
        return [list(map(Fraction, row[1:] if "n" in rows[0] else row[:2])) for row in rows[1:]]

    (path := tmp_path / "out").write_text(run(*call.split(), "--format", form))
    assert written("eval", "--file", path) == written(*call.split()) != []


def test_it_reads_closed_forms_and_printed_zeros(run, tmp_path):
    path = tmp_path / "out"
    for form in ("csv", "json"):
        path.write_text(run("exact", 2, "--format", form))
        assert run("eval", "--file", path) == run("eval", 2)
    path.write_text(str(zeros(7)))
    assert run("eval", "--file", path).split()[2] == "0.882716385002504+3.91652575946997i"


def test_a_vector_as_an_argument(run):
    assert run("eval", "{1, 1/2 + 14 I}", "-1.5 E-1") == run("eval", 1, "0.5+14i", -0.15)


def test_empty_json(run):
    assert json.loads(run("zeros", 1, "--format", "json")) == []


def test_a_file_past_the_limit(capsys, tmp_path):
    with (path := tmp_path / "long").open("wb") as file:
        file.truncate(streams.MAX_BYTES + 1)
    assert main(["eval", "--file", str(path)]) == 2
    assert "past the limit of 250 MB" in capsys.readouterr().err


def test_a_pipe_is_read_no_further_than_the_limit(capsys, monkeypatch):
    source = io.BytesIO(b"2\n" * 2 * streams.IN_MEMORY)
    monkeypatch.setattr(streams, "MAX_BYTES", 10**6)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(source))
    assert main(["eval", "-"]) == 2
    assert "limit of 1 MB" in capsys.readouterr().err and source.tell() == streams.IN_MEMORY


@pytest.mark.parametrize(
    ("text", "dps", "cause"),
    [
        ("2\n" * 50_000 + "0.5+1e12i\n" * 10**6 + "never reached", 15, "30 minutes"),
        ("0.5+1e12i\n" * 3000, 300, "30 minutes"),
        ("0.5+1e12i\n" * 300 + "1e13i", 15, "line 301: |Im s|"),
    ],
    ids=["long", "short", "too high"],
)
def test_the_work_is_planned_first(capsys, tmp_path, text, dps, cause):
    (path := tmp_path / "points").write_text(text)
    assert main(["eval", "--file", str(path), "--dps", str(dps)]) == 2
    out, err = capsys.readouterr()
    assert out == "" and cause in err


def test_standard_input():
    run = subprocess.run(
        [*COMMAND, "eval", "--file", "-"], cwd=ROOT, input=b"2\n\n1e13i\n", capture_output=True
    )
    assert run.returncode == 2 and b"standard input: line 3: |Im s|" in run.stderr


def test_a_closed_pipe_is_quiet():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "zeros", "3000", "--scan"], cwd=ROOT, **pipes) as run:
        run.stdout.close()
        assert run.stderr.read() == b""
    assert run.returncode == 141


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_is_quiet(tmp_path, jobs):
    command = [*COMMAND, "zeros", "9000", "--jobs", jobs, "--checkpoint", tmp_path]
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        while not list(tmp_path.glob("*.json")) and run.poll() is None:
            time.sleep(0.02)
        os.killpg(run.pid, signal.SIGINT)
        assert run.communicate(timeout=60)[1] == b""
    assert run.returncode == 130
