"""Executors and checkpoints: nothing finished is lost, and nothing wrong is reused."""

import json
import os
import shutil
import signal
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from distributed import Client, LocalCluster

from pentagonal_nb import count_zeros, scan_zeros, zeros
from pentagonal_nb.engine.zeros import census
from pentagonal_nb.ui.cli.commands import main

from .support import COMMAND, DATA, ROOT


@pytest.fixture
def computed(monkeypatch):
    """The lower heights of the bands that are really searched."""
    calls, search = [], census.search_band
    monkeypatch.setattr(
        census, "search_band", lambda a, b: calls.append(int(a)) or search(a, b)
    )
    return calls


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def assert_same_results(executor):
    assert zeros(40, executor=executor, dps=20) == zeros(40, dps=20)
    assert np.array_equal(scan_zeros(600, executor=executor), scan_zeros(600))
    assert count_zeros(50, executor=executor) == 43


def test_threads_and_processes():
    for pool in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, get_context("spawn"))):
        with pool:
            assert_same_results(pool)


def test_dask(tmp_path, capsys):
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with LocalCluster(n_workers=2, threads_per_worker=2, **options) as cluster:
        with Client(cluster) as client:
            assert_same_results(client.get_executor())
            assert len(scan_zeros(300, executor=client, checkpoint=tmp_path / "run")) == len(
                scan_zeros(300)
            )
        assert main(["zeros", "50", "--scheduler", cluster.scheduler_address]) == 0
    assert "43 in all" in capsys.readouterr().out


def test_a_longer_run_reuses_a_shorter_one(tmp_path, computed):
    zeros(40, checkpoint=tmp_path)
    found = zeros(70, checkpoint=str(tmp_path))
    assert computed == [0, 32, 32, 64]
    assert all(a.ball.mid() == b.ball.mid() for a, b in zip(found, zeros(70), strict=True))


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_kill_9(tmp_path, computed):
    command = [*COMMAND, "zeros", "100000", "--scan", "--jobs", "2", "--checkpoint", tmp_path]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as run:
        while len(list(tmp_path.glob("*.json"))) < 3 and run.poll() is None:
            time.sleep(0.01)
        run.kill()
        run.communicate(timeout=60)  # the pipe closes only when the workers have gone too
    assert run.returncode == -signal.SIGKILL
    saved = {int(path.name.split("_")[1]) for path in tmp_path.glob("*.json")}
    top = max(saved) + 256
    resumed = scan_zeros(top, checkpoint=tmp_path)
    assert set(computed) == set(range(0, top, 128)) - saved
    assert np.array_equal(resumed, scan_zeros(top))


@pytest.mark.parametrize(
    "damage",
    [
        lambda data, other: data[: len(data) // 2],
        lambda data, other: b"",
        lambda data, other: b"[]",
        lambda data, other: b"\xff\xfe\x00",
        lambda data, other: data.replace(b"0.88271", b"0.88272"),
        lambda data, other: other,
    ],
)
def test_a_damaged_file_is_computed_again(tmp_path, computed, damage):
    whole = scan_zeros(200, checkpoint=tmp_path)
    before, (first, second) = contents(tmp_path), sorted(tmp_path.iterdir())
    first.write_bytes(damage(first.read_bytes(), second.read_bytes()))
    with pytest.warns(UserWarning, match="damaged"):
        assert np.array_equal(scan_zeros(200, checkpoint=tmp_path), whole)
    assert computed == [0, 128, 0] and contents(tmp_path) == before


def fails_on_the_third_band(bottom, top):
    if bottom == 256:
        raise MemoryError("the worker ran out")
    return census.search_band(bottom, top).view(float).reshape(-1, 2).tolist()


def dies_on_the_third_band(bottom, top):
    return os._exit(1) if bottom == 256 else fails_on_the_third_band(bottom, top)


@pytest.mark.parametrize(
    ("task", "workers"), [(fails_on_the_third_band, 2), (dies_on_the_third_band, 1)]
)
def test_a_failing_worker(tmp_path, monkeypatch, computed, task, workers):
    with (
        monkeypatch.context() as patch,
        ProcessPoolExecutor(workers, get_context("spawn")) as pool,
    ):
        patch.setattr(census, "_scan_band", task)
        with pytest.raises((MemoryError, RuntimeError), match=r"ran out|terminated abruptly"):
            scan_zeros(1000, executor=pool, checkpoint=tmp_path)
    assert len(scan_zeros(1000, checkpoint=tmp_path)) == 1802 and min(computed) == 256


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda folder: zeros(5, dps=30, checkpoint=folder), "dps = 15, not 30"),
        (lambda folder: zeros(5, sigma_min=0, checkpoint=folder), "sigma_min = -1/2, not 0"),
        (lambda folder: scan_zeros(5, checkpoint=folder), "method = proved, not scan"),
    ],
)
def test_a_folder_with_other_settings_is_left_alone(tmp_path, call, cause):
    (tmp_path / "notes.txt").write_text("mine")
    zeros(5, checkpoint=tmp_path)
    before = contents(tmp_path)
    with pytest.raises(ValueError, match=cause):
        call(tmp_path)
    assert contents(tmp_path) == before


def test_a_newer_format_is_refused(tmp_path):
    (tmp_path / "band_0_future.json").write_text(json.dumps({"version": 2}))
    with pytest.raises(ValueError, match="version 2: upgrade"):
        zeros(5, checkpoint=tmp_path)


def test_format_version_1_still_opens(tmp_path, computed):
    shutil.copytree(DATA / "checkpoint_v1", tmp_path, dirs_exist_ok=True)
    proved = zeros(40, dps=20, checkpoint=tmp_path / "proved")
    scanned = scan_zeros(40, checkpoint=tmp_path / "scan")
    assert not computed and len(proved) == 31
    assert np.abs(np.array(proved) - scanned).max() < 1e-13
    assert all(a.ball.overlaps(b.ball) for a, b in zip(proved, zeros(40, dps=40), strict=True))
