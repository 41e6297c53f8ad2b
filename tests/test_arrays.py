"""D on arrays and grids, over the whole range of doubles."""

import dataclasses

import numpy as np
import pandas as pd
import pytest

from pentagonal_nb import D, D_grid
from pentagonal_nb.engine.doubles import arrays, tiles

from .support import VALUES, ZEROS, assert_array_contract, slow_if

REGIONS = {
    "origin": (-2, 4, -3, 3), "strip": (-1, 3, 0, 300), "left": (-100, -4, -6, 6),
    "high left": (-40, 0, 100, 600), "right": (3, 60, -500, 500), "far right": (60, 1100, 0, 9),
    "high": (-3, 9, 1e4, 1e4 + 30), "higher": (0, 1, -1e7, -1e7 + 3),
}  # fmt: skip


@pytest.mark.parametrize("derivative", [0, 1, 5, 19])
@pytest.mark.parametrize("region", [slow_if(name == "higher", name) for name in REGIONS])
def test_dense_points_and_grids(region, derivative):
    random, (left, right, bottom, top) = np.random.default_rng(3), REGIONS[region]
    count = 2 if abs(top) > 1e6 else 8
    s = random.uniform(left, right, 6000) + 1j * random.uniform(bottom, top, 6000)
    assert_array_contract(s[:count], D(s, derivative=derivative)[:count], derivative)
    grid = D_grid(s.real[:30], s.imag[:40], derivative=derivative)
    assert grid.shape == (40, 30)
    assert_array_contract(s[:count], np.diag(grid)[:count], derivative)


def test_reference_values_in_one_array():
    rows = [r for r in VALUES if abs(float(r["d_real"])) < 1e300 and r["s_real"] != "-7.000001"]
    s = np.array([complex(float(r["s_real"]), float(r["s_imag"])) for r in rows])
    known = np.array([complex(float(r["d_real"]), float(r["d_imag"])) for r in rows])
    assert np.abs(D(s) / known - 1).max() < 2e-13


def test_both_sides_of_each_tile_edge():
    edges = tiles.STRIPS[tiles.STRIPS > -60]
    sigma = np.concatenate([edges, np.nextafter(edges, -np.inf)])
    for t in (0.3, 255.99999, 256.0):
        assert_array_contract(sigma + 1j * t, D(sigma + 1j * t))
    s = -0.9 + 1j * np.add.outer([2, 6, 14, 30, 62, 126, 254, 264.0625], [-1e-9, 1e-9])
    assert_array_contract(s, D(s))


def test_at_zeros():
    s = np.array([complex(float(z["real"]), float(z["imag"])) for z in ZEROS])
    assert_array_contract(s, D(s))


def test_the_guard_rescues_a_noisy_rule(monkeypatch):
    build = arrays.rule_for

    def noisy(*arguments):
        rule = build(*arguments)
        return dataclasses.replace(
            rule, weights=rule.weights * (1 + 1e-8), slack=rule.slack + 1e-8
        )

    monkeypatch.setattr(arrays, "rule_for", noisy)
    assert_array_contract([0.5 + 3j], D([0.5 + 3j]))
    assert_array_contract([[0.5 + 3j]], D_grid([0.5], [3]))


@pytest.mark.parametrize(
    "s",
    [
        [1, 2], (1, "2"), range(1, 3), np.array([1, 2], np.uint8), np.array([1, 2], np.float32),
        pd.Series([1, 2], index=[7, 3]), pd.Series([1, 2], dtype="Int64"), np.array(["1", "2"]),
        np.array([1, 9, 2])[::2], np.array([1, 2], ">f8"),
    ],
)  # fmt: skip
def test_kinds_of_real_array(s):
    values = D(s)
    assert type(values) is np.ndarray and values.dtype == np.float64
    assert_array_contract([1, 2], values)


@pytest.mark.parametrize("shape", [(), (0,), (3, 0), (2, 3, 4)])
@pytest.mark.parametrize("dtype", [float, np.complex64])
def test_shapes(shape, dtype):
    values = D(np.ones(shape, dtype))
    assert values.shape == shape and values.dtype == np.result_type(dtype, float)


def test_layout_and_chunks(monkeypatch):
    monkeypatch.setattr(arrays, "CHUNK", 4)
    s = (np.arange(15).reshape(3, 5) * (0.3 - 40j)).T
    before = s.copy()
    assert_array_contract(s, D(s))
    assert np.array_equal(s, before)
    assert (
        D([]).shape == (0,)
        and D_grid([], [1, 2]).shape == (2, 0)
        and D_grid([1], []).shape == (0, 1)
    )


def test_nan_and_overflow_stay_in_their_own_entries():
    s = np.array(
        [np.nan, -130.25, -131.25, -1e5 - 0.5, -130, -1e300, -np.inf, np.inf, 1e308, 0]
    )
    expected = [np.nan, -np.inf, np.inf, -np.inf, 0, 0, np.nan, -1, -1, -1]
    assert np.array_equal(D(s), expected, equal_nan=True)
    assert np.array_equal(
        D_grid(s, [0, np.nan]).real, [expected, [np.nan] * 10], equal_nan=True
    )
    assert np.isnan(D([complex(1, np.nan), complex(1, np.inf), 1])).tolist() == [
        True,
        True,
        False,
    ]
    assert np.isnan(D(np.ma.array([1, 2], mask=[1, 0])).data).tolist() == [True, False]


@pytest.mark.parametrize("derivative", [0, 3])
def test_infinities_have_the_right_signs(derivative):
    s = [
        -104.3 + 1j,
        -110.2 + 3j,
        -150.3 - 7j,
        -60 + 1e3j,
        -90 + 1e3j,
        -500.7 + 40j,
        -30 + 1e8j,
    ]
    known = [complex(D(z, derivative=derivative)) for z in s]
    assert np.isinf(known).all()
    assert np.allclose(D(s, derivative=derivative).view(float), np.array(known).view(float))


@pytest.mark.parametrize("s", [-110 + 1e-100j, -112 + 1e-40j, -108 + 1e-300j, -116 - 1e-60j])
def test_a_finite_value_among_overflows(s):
    known = complex(D(s))
    assert np.isfinite(known) and D([s, s + 0.5])[0] == known
    assert D_grid([s.real, s.real + 0.5], [s.imag, 0.25])[0, 0] == known
