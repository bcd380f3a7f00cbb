"""Scripts with known answers, and seeded random systems checked against Z3."""

import json
import math
import random
import re
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
import z3

import real_oracle

FOLDER = Path(__file__).parent / "cases"
FILES = ("answers", "solution_sets", "problems", "questions")
CASES = [case for name in FILES for case in json.loads((FOLDER / f"{name}.json").read_text())]
FAMILIES = {
    "one_unknown": {"unknowns": 1, "degree": 3, "shared": 0.3, "sides": 0.2},
    "independent": {"parameters": 2},
    "side_conditions": {"parameters": 1, "shared": 0.2, "sides": 0.5},
    "radicals": {"unknowns": 1, "parameters": 2, "sides": 0.2, "radicals": True},
    "parametric_linear": {"unknowns": 3, "degree": 1, "parameters": 2, "shared": 0.3},
}


def same_number(got, expected):
    """An expected value is exact SymPy text, or '~decimal' where it has no closed form."""
    if "inf" in expected or got["approx"] is None:
        return got["exact"] == expected
    value = sympy.sympify(expected.lstrip("~"), rational=True)
    if expected.startswith("~"):
        return math.isclose(got["approx"], float(value), rel_tol=1e-9)
    if value.is_Rational:
        return "minpoly" not in got and Fraction(got["exact"]) == Fraction(value.p, value.q)
    residue = sum(int(c) * value**k for k, c in enumerate(got.get("minpoly", [1])))
    return sympy.simplify(residue) == 0 and math.isclose(got["approx"], float(value), rel_tol=1e-12)


def same_interval(got, expected):
    lo, hi = (end.strip() for end in expected[1:-1].split(","))
    closed = (got["lo_closed"], got["hi_closed"]) == (expected[0] == "[", expected[-1] == "]")
    return closed and same_number(got["lo"], lo) and same_number(got["hi"], hi)


def agrees(same, got, expected):
    return all(same(got[name], value) for name, value in expected.items())


def monic(texts):
    return {sympy.Poly(sympy.sympify(text, rational=True)).monic().as_expr() for text in texts}


def same_region(pieces, expected):
    """An expected region is a formula with And, Or and **."""
    names = {name: z3.Real(name) for name in re.findall(r"\b[a-z]\w*", expected)}
    formula = eval(expected, {"And": z3.And, "Or": z3.Or, **names})
    answer = real_oracle.condition({"kind": "region", "pieces": pieces})
    return z3.SolverFor("QF_NRA").check(answer != formula) == z3.unsat


MATCHES = {
    "intervals": lambda got, want: len(got) == len(want) and all(map(same_interval, got, want)),
    "ranges": lambda got, want: got.keys() == want.keys() and agrees(same_interval, got, want),
    "points": lambda got, want: (
        len(got) == len(want) and all(any(agrees(same_number, g, w) for g in got) for w in want)
    ),
    "polynomials": lambda got, want: monic(got) == monic(want),
    "region": same_region,
    "distance": same_number,
    "holds": lambda got, want: got is want,
    "witness": lambda got, want: agrees(same_number, got, want),
    "counts": lambda got, want: [case["count"] for case in got] == want,
    "branches": lambda got, want: want[0] <= len(got) <= want[1],
}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_known_answer(run_json, case):
    value = run_json(case["script"])[-1]
    for key, expected in case["expect"].items():
        assert MATCHES[key](value[{"counts": "cases", "region": "pieces"}.get(key, key)], expected), value


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("check", real_oracle.CHECKS, ids=lambda check: check.__name__)
def test_random_systems_agree_with_z3(run_json, check, family):
    rng = random.Random(family + check.__name__)
    for _ in range(6):
        case = real_oracle.random_case(rng, **FAMILIES[family])
        print(case.script(check.__name__))
        check(case, run_json)
