"""Random quadratic series, and some awkward ones."""

import random
from fractions import Fraction

from pentagonal_nb import QuadraticSeries, family

AWKWARD = {
    "double root": QuadraticSeries((1, -6, 9), weight=(1, 1), start=0),
    "complex roots": QuadraticSeries((1, 1, 3), signs=(1, 2, 0), weight=(1, 0, 1)),
    "roots in the sum": QuadraticSeries((1, -7, 12), signs=(2, -1), start=-2),
    "irrational roots": QuadraticSeries((1, 0, -2), weight=(1, 0), start=2),
    "two sides, with a mean": QuadraticSeries((2, 1, 0), weight=(1, 1, 1), start=None),
    "far roots": QuadraticSeries((1, 0, 900), signs=(1, 0, -2), start=None),
    "late start": QuadraticSeries((1, 1, 0), signs=(1, -1), start=500),
    "tiny base": QuadraticSeries(("1/1000000", 0, "1/1000000"), signs=(1, 1, -1)),
    "sphere": family.sphere(6),
}


def random_arguments(seed):
    """The base, signs, weight and start of a series, with every kind of root."""
    draw = random.Random(seed)

    def fraction(low, high):
        return Fraction(draw.randint(low, high), draw.randint(1, 4))

    a, h, start = fraction(1, 8), fraction(-6, 6), draw.choice([None, -2, 0, 1, 5])
    nearest = min(abs(k + h) for k in range(-9 if start is None else start, 10))
    delta = draw.choice([0, nearest**2, nearest**2 / 2, -fraction(1, 30)])
    signs = [draw.randint(-2, 2) for _ in range(draw.randint(0, 5))] + [3]
    if len(signs) > 1 and draw.random() < 0.4:
        signs[0] -= sum(signs)
    weight = [fraction(1, 5), *(fraction(-5, 5) for _ in range(draw.randint(0, 3)))]
    base = a, 2 * a * h, a * (h * h - delta)
    return {"base": base, "signs": signs, "weight": weight, "start": start}


def random_series(seed):
    return QuadraticSeries(**random_arguments(seed))


def random_point(seed):
    draw = random.Random(-seed)
    return complex(draw.uniform(-6, 6), draw.choice([0, 1, 30]) * draw.uniform(-1, 1))
