"""Times quantifier elimination beside QEPCAD B on textbook problems, and prints a Markdown table.

    python benchmarks/quantifiers.py [NAME...]

It needs Debian's qepcad and the packages of benchmarks/requirements.txt. $IGS names the binary; the default is the
release build. Times are of whole processes that print the answer, and a time under a second is the best of five.
QEPCAD gets the least of three sizes of memory with which it ends, since a larger one takes longer to set up.
Z3 compares the two answers before their times are shown.
"""

import json
import os
import re
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from typing import Any

import z3

from systems import ROOT

IGS = os.environ.get("IGS", str(ROOT / "target/release/igs"))
CAP = 10.0
QEPCAD_CELLS = (2_000_000, 20_000_000, 200_000_000)


@dataclass
class Problem:
    name: str
    free: str
    # Such as "Ax Ey", the outermost first.
    prefix: str
    # Square brackets group conditions.
    matrix: str

    def quantifiers(self) -> list[tuple[str, str]]:
        return [(word[0], word[1:]) for word in self.prefix.split()]


PROBLEMS = [
    Problem("Real root of a quadratic", "a b c", "Ex", "a*x^2 + b*x + c = 0"),
    Problem("Positive quadratic", "a b c", "Ax", "a*x^2 + b*x + c > 0"),
    Problem("Quadratic on [0, 1]", "b c", "Ax", "[0 <= x and x <= 1] ==> x^2 + b*x + c > 0"),
    Problem("Positive root of a cubic", "p q", "Ex", "x > 0 and x^3 + p*x + q = 0"),
    Problem("Two roots of a cubic", "p q", "Ex Ey", "x < y and x^3 + p*x + q = 0 and y^3 + p*y + q = 0"),
    Problem("Lazard's quartic", "p q r", "Ax", "x^4 + p*x^2 + q*x + r >= 0"),
    Problem("Common root", "a b c d", "Ex", "x^2 + a*x + b = 0 and x^2 + c*x + d = 0"),
    Problem("Copositive form", "a b c", "Ax Ay", "[x >= 0 and y >= 0] ==> a*x^2 + 2*b*x*y + c*y^2 >= 0"),
    Problem("Motzkin's family", "a", "Ax Ay", "x^4*y^2 + x^2*y^4 - a*x^2*y^2 + 1 >= 0"),
    Problem("Whitney's umbrella", "x y z", "Eu Ev", "x = u*v and y = v and z = u^2"),
    Problem("Real implicitisation", "x y z", "Eu Ev", "x = u*v and y = u*v^2 and z = u^2"),
    Problem("Rational circle", "x y", "Et", "x*(1 + t^2) = 1 - t^2 and y*(1 + t^2) = 2*t"),
    Problem("Folium of Descartes", "x y", "Et", "x*(1 + t^3) = 3*t and y*(1 + t^3) = 3*t^2"),
    Problem("Line and circle", "a b c", "Ex Ey", "x^2 + y^2 = 1 and a*x + b*y = c"),
    Problem("Two circles", "d r", "Ex Ey", "x^2 + y^2 = 1 and (x - d)^2 + y^2 = r^2"),
    Problem("Offset of a parabola", "a b", "Ax", "(x - a)^2 + (x^2 - b)^2 >= 1"),
    Problem("Ball and cylinder", "z", "Ex Ey", "x^2 + y^2 + z^2 < 1 and x^2 + (y + z - 2)^2 < 1"),
    Problem(
        "Collision of a circle and a square",
        "t",
        "Ex Ey",
        "(x - t)^2 + y^2 <= 1 and -16 <= 16*x - 17*t and 16*x - 17*t <= 16"
        " and -144 <= 16*y - 17*t and 16*y - 17*t <= -112",
    ),
    Problem(
        "Kahan's ellipse on the axis",
        "a b c",
        "Ax Ay",
        "a > 0 and b > 0 and [b^2*(x - c)^2 + a^2*y^2 = a^2*b^2 ==> x^2 + y^2 <= 1]",
    ),
    Problem(
        "Collins and Johnson",
        "a b",
        "Er",
        "0 < r and r < 1 and 2*a >= 1 and b > 0 and 3*a^2*r + 3*b^2*r - 2*a*r - a^2 - b^2 < 0"
        " and 3*a^2*r + 3*b^2*r - 4*a*r + r - 2*a^2 - 2*b^2 + 2*a > 0",
    ),
    Problem("Davenport and Heintz", "d", "Ec Ab Aa", "[[a = d and b = c] or [a = c and b = 1]] ==> a^2 = b"),
    Problem("Termination of rewriting", "r", "Ax Ay", "[x > r and y > r] ==> x^2*(1 + 2*y)^2 > y^2*(1 + 2*x^2)"),
    Problem(
        "Range of lower bounds",
        "y",
        "Ax Aa Ab Ac Ez",
        "[a > 0 and a*z^2 + b*z + c != 0] ==> y < a*x^2 + b*x + c",
    ),
    Problem(
        "Limit of a square",
        "a b",
        "Ae Ed Ax",
        "e > 0 ==> [d > 0 and [(x - a)^2 < d ==> [x^2 - b < e and b - x^2 < e]]]",
    ),
    Problem(
        "Solotareff in degree 3",
        "r a b",
        "Eu Ev",
        "0 < r and r < 1 and -1 < u and u < v and v < 1 and 3*u^2 + 2*r*u - a = 0 and 3*v^2 + 2*r*v - a = 0"
        " and u^3 + r*u^2 - a*u + a - r - 1 = 0 and v^3 + r*v^2 - a*v - 2*b - a + r + 1 = 0",
    ),
    Problem("Symmetric functions", "p q", "Ex Ey Ez", "x + y + z = 0 and x*y + y*z + z*x = p and x*y*z = q"),
    Problem("Real root of a cubic", "a b c d", "Ex", "a*x^3 + b*x^2 + c*x + d = 0"),
    Problem("Positive monic quartic", "a b c d", "Ax", "x^4 + a*x^3 + b*x^2 + c*x + d > 0"),
    Problem("Sparse sextic", "a b c", "Ax", "x^6 + a*x^2 + b*x + c >= 0"),
    Problem(
        "Edge and square product",
        "x y",
        "Eu Ev Ew",
        "x = u*v - w and y = u*w + v and 0 <= u and u <= 2 and 2 <= v and v <= 4 and -1 <= w and w <= 1",
    ),
    Problem(
        "Putnam's midpoints",
        "x y",
        "Ep Eq Eu Ev",
        "p^2 + q^2 = 1 and (u - 10)^2 + v^2 = 9 and 2*x = p + u and 2*y = q + v",
    ),
    Problem(
        "Yang and Xia's triangle",
        "a h r",
        "Es Eb Ec",
        "a^2*h^2 = 4*s*(s - a)*(s - b)*(s - c) and 2*r*h = b*c and 2*s = a + b + c and b > 0 and c > 0 and r > 0"
        " and h > 0 and a + b > c and b + c > a and c + a > b",
    ),
]


def timed(command: list[str], source: str) -> tuple[float, str] | None:
    def once() -> tuple[float, str]:
        start = time.perf_counter()
        done = subprocess.run(command, input=source, capture_output=True, text=True, timeout=CAP)
        return time.perf_counter() - start, done.stdout

    try:
        first = once()
    except subprocess.TimeoutExpired:
        return None
    return first if first[0] > 1 else min([first, *(once() for _ in range(4))])


def script(problem: Problem) -> str:
    prefix = "".join(f"{'∀' if kind == 'A' else '∃'}{name}: " for kind, name in problem.quantifiers())
    matrix = problem.matrix.replace("[", "(").replace("]", ")")
    return f"param {', '.join(problem.free.split())}\nwhere({prefix}{matrix})\n"


def qepcad(problem: Problem) -> tuple[float, str] | None:
    names = problem.free.split() + [name for _, name in problem.quantifiers()]
    prefix = "".join(f"({kind} {name})" for kind, name in problem.quantifiers())
    matrix = problem.matrix
    for ours, theirs in (("*", " "), (" and ", " /\\ "), (" or ", " \\/ "), ("!=", "/=")):
        matrix = matrix.replace(ours, theirs)
    source = f"[]\n({','.join(names)})\n{len(problem.free.split())}\n{prefix}[{matrix}].\nfinish\n"
    for cells in QEPCAD_CELLS:
        if (run := timed(["qepcad", f"+N{cells}"], source)) is None:
            return None
        if answer := re.search(r"quantifier-free formula:(.*?)=====", run[1], re.DOTALL):
            return run[0], " ".join(answer[1].split())
    raise RuntimeError(f"QEPCAD fails on {problem.name}")


def term(text: str) -> Any:
    names = {name: z3.Real(name) for name in re.findall(r"[a-z]", text)}
    return eval(re.sub(r"(?<![\^\d])\d+", r"Q(\g<0>)", text).replace("^", "**"), {"Q": z3.RealVal, **names})


def compared(left: Any, relation: str, right: Any) -> Any:
    return eval(f"left {dict([('=', '=='), ('/=', '!=')]).get(relation, relation)} right")


def their_formula(answer: str) -> Any:
    """QEPCAD brackets a conjunction within a disjunction, and the reverse."""
    tokens = [token.strip() for token in re.split(r"(\[|\]|/\\|\\/)", answer) if token.strip()][::-1]

    def part() -> Any:
        token = tokens.pop()
        if token in ("TRUE", "FALSE"):
            return z3.BoolVal(token == "TRUE")
        if token != "[":
            left, relation, _ = re.split(r" ([<>/]?=|[<>]) ", token)
            return compared(term(re.sub(r"(?<=\w) (?=\w)", "*", left)), relation, 0)
        inner = joined()
        tokens.pop()
        return inner

    def joined() -> Any:
        formula = part()
        while tokens and tokens[-1] != "]":
            formula = (z3.And if tokens.pop() == "/\\" else z3.Or)(formula, part())
        return formula

    return joined()


def our_pieces(value: Any) -> tuple[list[list[Any]], list[Any]]:
    """The conditions of each piece, and those that pin the irrational numbers in them."""
    pins: list[Any] = []

    def number(end: Any) -> Any:
        if "minpoly" not in end:
            return z3.RealVal(end["exact"])
        root, (lo, hi) = z3.FreshReal(), map(z3.RealVal, end["bracket"])
        powers = (z3.RealVal(factor) * z3.Product([root] * power) for power, factor in enumerate(end["minpoly"]))
        pins.extend([z3.Sum(*powers) == 0, lo <= root, root <= hi])
        return root

    def within(name: str, interval: Any) -> list[Any]:
        if interval["lo"] == interval["hi"]:
            return [z3.Real(name) == number(interval["lo"])]
        finite = [(end, sign) for end, sign in (("lo", ">"), ("hi", "<")) if interval[end]["approx"] is not None]
        signs = {end: sign + "=" * interval[f"{end}_closed"] for end, sign in finite}
        return [compared(z3.Real(name), sign, number(interval[end])) for end, sign in signs.items()]

    if value["kind"] == "set":
        return [within(value["name"], interval) for interval in value["intervals"]], pins
    if value["kind"] == "points":
        return [[z3.Real(name) == number(at) for name, at in point.items()] for point in value["points"]], pins
    pieces = []
    for piece in value["pieces"]:
        conditions = [term(polynomial) == 0 for polynomial in piece["polynomials"]]
        conditions += [compared(term(each["polynomial"]), each["relation"], 0) for each in piece["inequalities"]]
        for each in piece["memberships"]:
            sides = [within(each["name"], interval) for interval in each["intervals"]]
            conditions += sides[0] if len(sides) == 1 else [z3.Or(*map(z3.And, sides))]
        pieces.append(conditions)
    return pieces, pins


def comparisons(formula: Any) -> int:
    is_joint = z3.is_and(formula) or z3.is_or(formula)
    return sum(map(comparisons, formula.children())) if is_joint else int(formula.num_args() > 0)


def our_formula(problem: Problem) -> tuple[Any, list[Any]]:
    done = subprocess.run([IGS, "run", "--json", "-"], input=script(problem), stdout=subprocess.PIPE, text=True)
    pieces, pins = our_pieces(json.loads(done.stdout))
    return z3.Or(*map(z3.And, pieces)), pins


def main(names: list[str]) -> None:
    print("| Problem | igs | Comparisons | QEPCAD | Comparisons | Ratio |\n|---|--:|--:|--:|--:|--:|")
    ratios, capped, answered, sizes, undecided = [], [], [0, 0], [0, 0], []
    for problem in PROBLEMS:
        if names and not any(name in problem.name for name in names):
            continue
        runs = timed([IGS, "run", "-"], script(problem)), qepcad(problem)
        ours, pins = our_formula(problem) if runs[0] else (None, [])
        theirs = their_formula(runs[1][1]) if runs[1] else None
        cells, ratio = [], ""
        for side, (run, formula) in enumerate(zip(runs, (ours, theirs), strict=True)):
            cells += [f"{1000 * run[0]:.0f} ms", str(comparisons(formula))] if run else [f"> {CAP:.0f} s", ""]
            answered[side] += run is not None
        capped.append((runs[1][0] if runs[1] else CAP) / (runs[0][0] if runs[0] else CAP))
        if runs[0] and runs[1]:
            solver = z3.SolverFor("QF_NRA")
            solver.set(timeout=int(1000 * CAP))
            verdict = solver.check(*pins, ours != theirs)
            assert verdict != z3.sat, f"{problem.name}: the answers differ at {solver.model()}"
            undecided += [problem.name] * (verdict == z3.unknown)
            ratios.append(runs[1][0] / runs[0][0])
            sizes, ratio = [sizes[0] + comparisons(ours), sizes[1] + comparisons(theirs)], f"{ratios[-1]:.1f}×"
        print(f"| {problem.name} | {' | '.join(cells)} | {ratio} |", flush=True)
    print(f"\nigs answers {answered[0]} and QEPCAD {answered[1]}. Over the {len(ratios)} that both answer:", end=" ")
    print(f"geometric mean {statistics.geometric_mean(ratios):.1f}×, least {min(ratios):.1f}×;", end=" ")
    print(f"{sizes[0]} comparisons against {sizes[1]}.")
    print(f"Over all, with no answer counted as {CAP:.0f} s: {statistics.geometric_mean(capped):.1f}×.")
    if undecided:
        print(f"Z3 did not decide whether the answers agree for: {', '.join(undecided)}.")


if __name__ == "__main__":
    main(sys.argv[1:])
