"""Other ways to compute D(s), written as well as we know how."""

import math
import subprocess

import mpmath
from flint import acb, arb, ctx

CHI = {1: 1, 5: -1, 7: -1, 11: 1}


def hurwitz(s: complex | acb, digits: int, head: int) -> acb:
    """The Hurwitz recipe: the terms with m < `head`, then a series of Hurwitz zeta values.

    `head` is a multiple of 12. The recipe has poles at s = 1/2, -1/2, ...
    """
    with ctx.workprec(int(3.33 * digits + math.log2(2 + abs(complex(s)))) + 16):
        s, total, tolerance = acb(s), acb(0), arb(10) ** -digits / 10
        for m in range(5, head, 2):
            if m % 3:
                total += CHI[m % 12] * (-s * arb((m * m - 1) // 24).log()).exp()
        shifts = [(sign, acb(head + r) / 12) for r, sign in CHI.items()]
        factor, j = acb(6) ** -s, 0
        while True:
            # Arb aims at an absolute error, which a large factor would magnify.
            with ctx.extraprec(max(0, int(float(abs(factor).log()) / math.log(2)))):
                term = factor * sum(sign * (2 * s + 2 * j).zeta(a) for sign, a in shifts)
            total += term
            if not abs(term) * (abs(s) + j + 1) / (j + 1) / head**2 > tolerance:
                return total
            factor *= (s + j) / (144 * (j + 1))
            j += 1


def quad(s: complex) -> mpmath.mpc:
    """mpmath.quad on the paper's integral, at mpmath's precision."""
    s, pi = mpmath.mpmathify(s), +mpmath.pi

    def integrand(y: mpmath.mpf) -> mpmath.mpc:
        z, cosh = mpmath.mpc(0, y), mpmath.cosh(y)
        return (
            cosh
            / (4 * cosh * cosh - 1)
            * ((pi - 3 * z) * (2 * pi - 3 * z) / (6 * pi * pi)) ** -s
        )

    return -2 * mpmath.sqrt(3) / pi * mpmath.quad(integrand, [-mpmath.inf, 0, mpmath.inf])


def nsum(s: complex) -> mpmath.mpc:
    """mpmath.nsum on the series in pairs, with its method for alternating series."""
    s = mpmath.mpmathify(s)

    def pair(k: mpmath.mpf) -> mpmath.mpc:
        return (-1) ** k * ((k * (3 * k - 1) / 2) ** -s + (k * (3 * k + 1) / 2) ** -s)

    return mpmath.nsum(pair, [1, mpmath.inf], method="alternating")


def sumalt(s: complex, digits: int, calls: int = 500) -> tuple[float, mpmath.mpc]:
    """The seconds per call, on PARI/GP's own clock, and the value of its sumalt."""
    script = f"""
        default(realprecision, {digits});
        f(s) = sumalt(k = 1, (-1)^k * ((k*(3*k-1)/2)^-s + (k*(3*k+1)/2)^-s));
        s = {s.real} + {s.imag}*I; v = f(s); print(real(v)); print(imag(v));
        gettime(); for(j = 1, {calls}, f(s + j/2^30)); print(gettime());
    """
    run = subprocess.run(
        ["gp", "-qf"], input=script, text=True, capture_output=True, check=True
    )
    real, imag, milliseconds = run.stdout.replace(" E", "e").split()
    return int(milliseconds) / 1000 / calls, mpmath.mpc(real, imag)
