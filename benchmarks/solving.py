"""Times exact solving, with intvalpy's floating-point PSS beside the hull, and prints a Markdown table.

    python benchmarks/solving.py

It needs the packages of benchmarks/requirements.txt. $IGS names the binary; the default is the release build.
Each answer is checked before its time is shown.
"""

import itertools
import json
import math
import os
import random
import subprocess
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import intvalpy

IGS = os.environ.get("IGS", str(Path(__file__).resolve().parent.parent / "target/release/igs"))

Bounds = tuple[int, int]


def run(script: str) -> tuple[Any, float]:
    """The last value, and the seconds of the whole process, start-up and parsing included."""
    start = time.perf_counter()
    done = subprocess.run([IGS, "run", "--json", "-"], input=script, stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout.splitlines()[-1]), time.perf_counter() - start


def declared(count: int) -> str:
    return f"vars {', '.join(f'x{j}' for j in range(count))}\n"


def neumaier(size: int) -> list[list[Bounds]]:
    return [[(2 * size, 2 * size) if i == j else (0, 2) for j in range(size)] for i in range(size)]


def hull(matrix: list[list[Bounds]]) -> tuple[Fraction, float]:
    """The upper end for the first unknown, with the right side [-1, 1]."""
    rows = (" + ".join(f"[{lo}, {hi}]x{j}" for j, (lo, hi) in enumerate(row)) + " = [-1, 1]" for row in matrix)
    answer, seconds = run(f"{declared(len(matrix))}hull({{{', '.join(rows)}}})")
    return Fraction(answer["ranges"]["x0"]["hi"]["exact"]), seconds


def neumaier_bound(size: int) -> Fraction:
    """By symmetry an extreme vertex has `k` equal positive coordinates, and equal negative ones."""
    d = 2 * size
    return max(Fraction(d + 2 * (size - k), d * d - 4 * k * (size - k)) for k in range(1, size + 1))


def hulls() -> Iterator[tuple[str, float, str]]:
    for size in (5, 10, 14):
        bound, seconds = hull(neumaier(size))
        assert bound == neumaier_bound(size)
        peer = ""
        if size == 5:
            matrix, right = intvalpy.Interval(neumaier(size)), intvalpy.Interval([(-1, 1)] * size)
            start = time.perf_counter()
            enclosure = intvalpy.linear.PSS(matrix, right)
            peer_seconds = time.perf_counter() - start
            assert math.isclose(float(enclosure[0].b), bound, rel_tol=1e-3)
            peer = f"{peer_seconds:.2f} s ({peer_seconds / seconds:.0f}×)"
        yield f"`hull` of Neumaier's system, n = {size}", seconds, peer


def polynomial(degree: int) -> tuple[str, float, str]:
    rng = random.Random(1)
    lows = [rng.randint(-100, 100) for _ in range(degree + 1)]
    lows[0] -= sum(lows)
    terms = " + ".join(f"[{lo}, {lo + 1}]x^{power}" for power, lo in enumerate(lows))
    answer, seconds = run(f"vars x\nsolve({terms} = 0)")
    assert "1" in (piece[end]["exact"] for piece in answer["intervals"] for end in ("lo", "hi"))
    return f"`solve` of an interval polynomial of degree {degree}", seconds, ""


def fuzzy(count: int, symmetric: bool) -> tuple[str, float, str]:
    """Dense quadratic equations. Symmetric spreads are harder: the centres then say the same at all levels."""
    rng = random.Random(1)
    planted = [Fraction(rng.choice([-3, -2, -1, 1, 2, 3]), rng.randint(1, 2)) for _ in range(count)]
    monomials = [m for degree in (1, 2) for m in itertools.combinations_with_replacement(range(count), degree)]
    equations = []
    for _ in range(count):
        terms, total = [], [Fraction(0)] * 3
        for monomial in monomials:
            centre, left, right = rng.randint(-9, 9), rng.randint(1, 3), rng.randint(1, 3)
            corners = (centre - left, centre, centre + (left if symmetric else right))
            terms.append(f"tri{corners}*" + "*".join(f"x{j}" for j in monomial))
            value = math.prod(planted[j] for j in monomial)
            total = [a + b for a, b in zip(total, sorted(corner * value for corner in corners), strict=True)]
        equations.append(f"{' + '.join(terms)} = tri({', '.join(map(str, total))})")
    answer, seconds = run(f"{declared(count)}solve({{{', '.join(equations)}}})")
    assert planted in [[Fraction(number["exact"]) for number in point.values()] for point in answer["points"]]
    spreads = "symmetric" if symmetric else "unequal"
    return f"`solve` of {count} dense quadratic fuzzy equations, {spreads} spreads", seconds, ""


def main() -> None:
    print("| Work | igs | intvalpy PSS |\n|---|---:|---:|")
    for work, seconds, peer in [*hulls(), polynomial(100), fuzzy(6, symmetric=False), fuzzy(6, symmetric=True)]:
        print(f"| {work} | {seconds:.3f} s | {peer} |")


if __name__ == "__main__":
    main()
