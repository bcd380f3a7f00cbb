"""Seeded random formulas and families, with the answers about their parameters checked against Z3.

An answer is held against Z3's verdict at points of a coarse grid, on which its polynomials often vanish, and as a
whole where Z3 can decide that.
"""

import itertools
import random
import re
from fractions import Fraction

import pytest
import sympy
import z3

from real_oracle import RELATIONS, condition, parse, term

ROUNDS = 12
GRID = [Fraction(top, 2) for top in (-4, -2, -1, 0, 1, 2, 3, 6)]


def decide(*formulas):
    solver = z3.Then("simplify", "nlqsat").solver()
    solver.set(rlimit=400_000, timeout=3000)
    return solver.check(*formulas)


def polynomial(rng, names, degree=2):
    monomials = ["1", *names, *names]
    monomials += ["*".join(pair) for pair in itertools.combinations_with_replacement(names, 2)] * (degree > 1)
    return " + ".join(f"({rng.choice([-2, -1, -1, 1, 1, 2])})*{each}" for each in rng.sample(monomials, 3))


def comparison(rng, names, relations=tuple(RELATIONS), must=""):
    """As text, and for Z3."""
    text, relation = polynomial(rng, names), rng.choice(relations)
    if not all(sympy.Symbol(name) in parse(text).free_symbols for name in must):
        return comparison(rng, names, relations, must)
    return f"{text} {relation} 0", RELATIONS[relation](term(text), 0)


def formula(rng, names, unused, depth):
    """With the quantifiers anywhere among `and`, `or` and `not`."""
    if unused and rng.random() < 0.7:
        name, is_all = unused[0], rng.random() < 0.5
        text, body = formula(rng, [*names, name], unused[1:], depth)
        lo = rng.randint(-1, 1)
        binder, guard = rng.choice([
            (name, True),
            (f"{name} in [{lo}, {lo + 1}]", z3.And(lo <= z3.Real(name), z3.Real(name) <= lo + 1)),
            (f"{name} in ({lo}, inf)", z3.Real(name) > lo),
            (f"{name} < {names[0]}", z3.Real(name) < z3.Real(names[0])),
        ])  # fmt: skip
        if is_all:
            return f"forall({binder}, {text})", z3.ForAll([z3.Real(name)], z3.Implies(guard, body))
        return f"exists({binder}, {text})", z3.Exists([z3.Real(name)], z3.And(guard, body))
    if depth == 0 or rng.random() < 0.25:
        return comparison(rng, names, must=names[-1])
    (left, one), (right, other) = formula(rng, names, unused, depth - 1), formula(rng, names, [], depth - 1)
    word, joined = rng.choice([("and", z3.And), ("or", z3.Or), ("implies", z3.Implies)])
    return f"({left} {word} {right})", joined(one, other)


def at(expression, point):
    values = [(z3.Real(name), z3.Q(value.numerator, value.denominator)) for name, value in point.items()]
    return z3.simplify(z3.substitute(expression, *values))


def points(rng, names, count):
    return [{name: rng.choice(GRID) for name in names} for _ in range(count)]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("free", "bound"), [("a", "xyz"), ("ab", "xy"), ("abc", "x")])
def test_random_formulas_agree_with_z3(run_json, free, bound, seed):
    rng, decided = random.Random(f"{free}{seed}"), 0
    for _ in range(ROUNDS):
        text, expected = formula(rng, list(free), list(bound), 2)
        print(script := f"param {', '.join(free)}\nwhere({text}, {', '.join(free)})")
        answer = condition(run_json(script)[-1])
        verdicts = [decide(at(answer != expected, point)) for point in points(rng, free, 6)]
        verdicts.append(decide(answer != expected))
        assert z3.sat not in verdicts
        decided += verdicts[-1] == z3.unsat
    assert decided >= ROUNDS / 2


def family(rng, unknowns):
    names = ["a", "b", *unknowns]
    conditions = [comparison(rng, names, ["="], must=unknown) for unknown in unknowns]
    conditions += [comparison(rng, names, must=unknowns[0]) for _ in range(rng.randint(0, 1))]
    if not all(name in str([each for _, each in conditions]) for name in "ab"):
        return family(rng, unknowns)
    texts, formulas = zip(*conditions, strict=True)
    return f"vars {', '.join(unknowns)}\nparam a, b\nS = {{{', '.join(texts)}}}\n", z3.And(*formulas)


def solutions(system, unknowns, most=5):
    """Z3's, one by one; `most` of them stand for infinitely many."""
    solver, found = z3.SolverFor("QF_NRA"), []
    solver.add(system)
    while len(found) < most and solver.check() == z3.sat:
        found.append([solver.model().eval(z3.Real(name), model_completion=True) for name in unknowns])
        solver.add(z3.Or(*(z3.Real(name) != value for name, value in zip(unknowns, found[-1], strict=True))))
    return found


def only_case(cases, point):
    [case] = [case for case in cases if z3.is_true(at(condition(case["where"]), point))]
    return case


@pytest.mark.parametrize("unknowns", ["x", "xy"])
def test_classify_gives_each_member_its_count(run_json, unknowns):
    rng = random.Random(unknowns)
    for _ in range(ROUNDS):
        script, system = family(rng, unknowns)
        print(script)
        classes, two = run_json(script + "classify(S)\nwhere(count(S) = 2)")
        witnesses = [case["witness"] for case in classes["cases"]]
        rational = [w for w in witnesses if not any("minpoly" in value for value in w.values())]
        for point in points(rng, "ab", 12) + [{n: Fraction(v["exact"]) for n, v in w.items()} for w in rational]:
            count = len(solutions(at(system, point), unknowns))
            assert only_case(classes["cases"], point)["count"] == (count if count < 5 else "infinite"), point
            assert z3.is_true(at(condition(two), point)) == (count == 2), point


@pytest.mark.parametrize(
    ("first", "second", "side"),
    [
        ("x^2 + y", "y^2 + x", "x + y = x + y"),
        ("x^2 - y^2 + 2*x", "2*x*y - 2*y", "x + y = x + y"),
        ("x^3 - x*y", "y^2 + x", "y > 0"),
        ("x*(1 + y^2)", "y*(1 + x^2)", "x + y <= 2"),
        ("x^2 + y^2", "x*y + x^2", "x >= 1"),
    ],
)
def test_classify_counts_where_solutions_meet_or_leave(run_json, first, second, side):
    """The images of the grid's points hold folds, cusps, and images of the side condition's edge."""
    system = f"{{{first} = a, {second} = b, {side}}}"
    classes, two = run_json(f"vars x, y\nparam a, b\nclassify({system})\nwhere(count({system}) = 2)")
    left, relation, right = re.split(r" ([<>]?=|[<>]) ", side)
    equations = [term(first) == z3.Real("a"), term(second) == z3.Real("b")]
    expected = z3.And(*equations, RELATIONS[relation](term(left), term(right)))
    for x, y in itertools.product([Fraction(top, 2) for top in (-2, -1, 0, 1, 2, 4)], repeat=2):
        values = (parse(text).subs({"x": x, "y": y}) for text in (first, second))
        point = dict(zip("ab", (Fraction(str(value)) for value in values), strict=True))
        count = len(solutions(at(expected, point), "xy", most=9))
        assert only_case(classes["cases"], point)["count"] == (count if count < 9 else "infinite"), point
        assert z3.is_true(at(condition(two), point)) == (count == 2), point


def value_of(text, values, unknown):
    """A formula of `solve` at these values, to 40 digits."""
    symbols = {name: sympy.Symbol(name) for name in [*values, unknown]}
    value = sympy.sympify(text.replace("inf", "oo"), {**symbols, "root": sympy.Function("root")}, rational=True)
    value = value.subs({symbols[name]: known for name, known in values.items()})
    if value.func == sympy.Function("root"):
        roots = sympy.Poly(value.args[0], symbols[unknown]).sqf_part().nroots(n=40, maxsteps=500)
        value = sorted(root for root in roots if root.is_real)[value.args[1] - 1]
    return value if value.is_Rational or value.is_infinite else value.evalf(40)


def exactly(numeral):
    return sympy.Rational((numeral.approx(40) if z3.is_algebraic_value(numeral) else numeral).as_fraction())


@pytest.mark.parametrize("unknowns", ["x", "xy"])
def test_formulas_give_each_members_solutions(run_json, unknowns):
    rng = random.Random(f"formulas in {unknowns}")
    for _ in range(ROUNDS):
        script, system = family(rng, unknowns)
        print(script)
        [cases] = run_json(script + f"solve(S, {', '.join(unknowns)})")
        for point in points(rng, "ab", 8):
            branches, expected = only_case(cases["cases"], point)["solutions"], solutions(at(system, point), unknowns)
            is_finite = all(isinstance(value, str) for branch in branches for value in branch.values())
            assert is_finite == (len(expected) < 5), point
            found = []
            for branch in branches if is_finite else []:
                values = {name: sympy.Rational(value) for name, value in point.items()}
                for unknown in reversed(unknowns):
                    values[unknown] = value_of(branch[unknown], values, unknown)
                found.append(tuple(round(complex(values[unknown]).real, 9) for unknown in unknowns))
            wanted = {tuple(round(float(exactly(value)), 9) for value in each) for each in expected}
            assert not is_finite or set(found) == wanted, point


def test_formulas_give_each_members_intervals(run_json):
    rng = random.Random("inequalities")
    for _ in range(2 * ROUNDS):
        text, expected = formula(rng, ["a", "b", "x"], [], 2)
        print(script := f"vars x\nparam a, b\nsolve({{{text}, a + b = a + b}}, x)")
        [cases] = run_json(script)
        for point in points(rng, "ab", 6):
            values, union = {name: sympy.Rational(value) for name, value in point.items()}, sympy.EmptySet
            for stretch in (branch["x"] for branch in only_case(cases["cases"], point)["solutions"]):
                if isinstance(stretch, str):
                    stretch = {"lo": stretch, "hi": stretch, "lo_closed": True, "hi_closed": True}
                ends = [value_of(stretch[end], values, "x") for end in ("lo", "hi")]
                union |= sympy.Interval(*ends, not stretch["lo_closed"], not stretch["hi_closed"])
            for x in (Fraction(top, 4) for top in range(-14, 15)):
                assert bool(union.contains(sympy.Rational(x))) == z3.is_true(at(expected, {**point, "x": x})), point


@pytest.mark.parametrize("question", ["tolerable", "controllable"])
def test_tolerable_and_controllable_sets_are_those_of_their_definitions(run_json, question):
    rng = random.Random(question)
    for _ in range(ROUNDS):
        sides, texts, equations = [{}, {}], [], []
        for _ in range(2):
            monomials = [*rng.sample(["x", "y", "x*y", "x^2", "1"], 2), rng.choice(["1", "1", "y"])]
            terms = []
            for side, monomial in zip((0, 0, 1), monomials, strict=True):
                lo, width = rng.randint(-2, 2), rng.randint(1, 2) * (3 if side == (question == "tolerable") else 1)
                name = z3.FreshReal()
                sides[side][name] = z3.And(lo <= name, name <= lo + width)
                terms.append((f"[{lo}, {lo + width}]*{monomial}", name * term(monomial)))
            relation = rng.choice(["=", "=", "=", "<=", ">"])
            texts.append(f"{terms[0][0]} + {terms[1][0]} {relation} {terms[2][0]}")
            equations.append(RELATIONS[relation](terms[0][1] + terms[1][1], terms[2][1]))
        every, some = sides if question == "tolerable" else sides[::-1]
        fits = z3.Exists(list(some), z3.And(*some.values(), *equations))
        expected = z3.ForAll(list(every), z3.Implies(z3.And(*every.values()), fits))
        print(script := f"vars x, y\nS = {{{', '.join(texts)}, x + y = x + y}}\nsolve({question}(S))")
        answer = condition(run_json(script)[-1])
        assert all(decide(at(answer != expected, point)) == z3.unsat for point in points(rng, "xy", 25))


@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_stable_members_are_those_whose_roots_say_so(run_json, time):
    rng, s = random.Random(time), sympy.Symbol("s")
    for _ in range(ROUNDS):
        coefficients = [
            f"({polynomial(rng, ['a', 'b'], 1)})" if rng.random() < 0.5 else str(rng.randint(1, 4)) for _ in range(4)
        ]
        text = " + ".join(f"{coefficient}*s^{power}" for power, coefficient in enumerate(coefficients))
        print(script := f"vars s\nparam a in [-2, 3], b in [-2, 3]\nf = {text}\n")
        region, verdict = run_json(script + f"where(stable(f, time = {time}), a, b)\nstable(f, time = {time})")
        everywhere = z3.And(*(z3.And(z3.Real(name) >= -2, z3.Real(name) <= 3) for name in "ab"))
        assert verdict["holds"] == (decide(everywhere, z3.Not(condition(region))) == z3.unsat)
        for point in points(rng, "ab", 20):
            chosen = sympy.Poly(parse(text).subs(point), s)
            roots = chosen.sqf_part().nroots(n=40, maxsteps=500) if chosen.degree() > 0 else []
            margins = [1 - abs(root) if time == "discrete" else -sympy.re(root) for root in roots]
            is_stable = not chosen.is_zero and all(margin > 1e-30 for margin in margins)
            assert z3.is_true(at(condition(region), point)) == is_stable, point


def test_a_large_tolerable_hull_is_that_of_its_rows_extremes(run_json):
    rng, size = random.Random(0), 6
    centres = [[rng.randint(-2, 2) + 20 * (i == j) for j in range(size)] for i in range(size)]
    right = [rng.randint(-9, 9) for _ in range(size)]
    rows = "; ".join(", ".join(map(str, row)) for row in centres)
    system = f"(matrix({rows}) ± 1/4)*x = vector({', '.join(map(str, right))}) ± 3"
    [hull] = run_json(f"vars x[1..{size}]\nhull(tolerable({system}))")
    x = z3.RealVector("x", size)
    spread = z3.Sum([z3.Abs(each) for each in x]) / 4
    misses = [z3.Sum([a * b for a, b in zip(row, x, strict=True)]) - b for row, b in zip(centres, right, strict=True)]
    fits = z3.And(*(z3.Abs(miss) + spread <= 3 for miss in misses))
    for unknown, side in zip(x, hull["ranges"].values(), strict=True):
        lo, hi = (z3.RealVal(side[end]["exact"]) for end in ("lo", "hi"))
        questions = [unknown == lo, unknown == hi, z3.Or(unknown < lo, unknown > hi)]
        assert [z3.Solver().check(fits, question) for question in questions] == [z3.sat, z3.sat, z3.unsat]
