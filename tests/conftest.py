import mpmath
import pytest
from flint import ctx
from hypothesis import settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def global_precision_is_untouched(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    before = mpmath.mp.prec, ctx.prec, ctx.cap
    yield
    assert (mpmath.mp.prec, ctx.prec, ctx.cap) == before
