"""Seeded random fuzzy numbers and systems, checked against interval arithmetic on their cuts."""

import operator
import random
from fractions import Fraction

import pytest

LEVELS = [Fraction(0), Fraction(1, 3), Fraction(3, 4), Fraction(1)]
OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def corners(rng, lo=-4, hi=4):
    return sorted(rng.randint(lo, hi) for _ in range(4))


def typed(number):
    return f"trap({', '.join(map(str, number))})"


def cut(number, level):
    a, b, c, d = number
    return [a + (b - a) * level, d + (c - d) * level]


def combined(sign, left, right):
    values = [OPERATIONS[sign](a, b) for a in left for b in right]
    return [min(values), max(values)]


def ends(value):
    [interval] = value["intervals"]
    return [Fraction(interval[end]["exact"]) for end in ("lo", "hi")]


def cuts(run_json, script, name):
    return [ends(value) for value in run_json(script + "".join(f"\ncut({name}, {level})" for level in LEVELS))]


@pytest.mark.parametrize(("first", "second"), ["*+", "*-", "**", "/*", "*/"])
def test_arithmetic_is_that_of_the_cuts(run_json, first, second):
    rng = random.Random(first + second)
    for _ in range(4):
        a, b, c = corners(rng), corners(rng, 1 if first == "/" else -4), corners(rng, 1)
        print(script := f"R = ({typed(a)} {first} {typed(b)}) {second} {typed(c)}")
        expected = [combined(second, combined(first, cut(a, h), cut(b, h)), cut(c, h)) for h in LEVELS]
        assert cuts(run_json, script, "R") == expected


def test_the_extension_principle_divides_the_cuts(run_json):
    rng = random.Random(1)
    for _ in range(8):
        a, b = corners(rng, 1, 5), corners(rng)
        print(script := f"vars x\nX = solve({typed(a)}*x = {typed(b)}, sense = extension).x")
        assert cuts(run_json, script, "X") == [combined("/", cut(b, h), cut(a, h)) for h in LEVELS]


def test_the_classical_sense_finds_a_planted_solution(run_json):
    rng = random.Random(2)
    for _ in range(8):
        planted = [corners(rng), corners(rng)]
        rows = [[rng.choice([-4, 3, 5] if i == j else [-2, -1, 1]) for j in range(2)] for i in range(2)]

        def right(row, planted=planted):
            multiples = [sorted(factor * corner for corner in x) for factor, x in zip(row, planted, strict=True)]
            return typed(map(sum, zip(*multiples, strict=True)))

        equations = ", ".join(f"({row[0]})*x + ({row[1]})*y = {right(row)}" for row in rows)
        print(script := f"vars x, y\nX = solve({{{equations}}}, sense = classical)[1]")
        for name, number in zip("xy", planted, strict=True):
            assert cuts(run_json, script, f"X.{name}") == [cut(number, level) for level in LEVELS]
