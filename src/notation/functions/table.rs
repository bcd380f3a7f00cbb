//! Every function of the notation. A test runs each example and writes the reference from here.

use super::{Function, answers, bases, fuzzy, output, substitution};
use crate::notation::help::Topic;

pub(in crate::notation) static FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "sqrt",
            signature: "sqrt(a)",
            meaning: "The exact square root of a number or an interval. Other roots are powers, as in `2^(1/3)`.",
            example: "sqrt(8) + 1",
        },
        arity: 1..=1,
        options: &[],
        run: answers::sqrt,
    },
    Function {
        topic: Topic {
            name: "groebner",
            signature: "groebner(S, order = lex)",
            meaning: "The reduced Gröbner basis of a system without parameters. The orders are lex, grlex and grevlex.",
            example: "vars x, y\ngroebner({ x^2 + y^2 = 1, x = y })",
        },
        arity: 1..=1,
        options: &["order"],
        run: bases::groebner,
    },
    Function {
        topic: Topic {
            name: "reduce",
            signature: "reduce(f, S, order = lex)",
            meaning: "The normal form of f modulo the ideal of S. It is 0 exactly if f lies in the ideal.",
            example: "vars x, y\nreduce(x^3, { x^2 = y })",
        },
        arity: 2..=2,
        options: &["order"],
        run: bases::reduce,
    },
    Function {
        topic: Topic {
            name: "params",
            signature: "params(S)",
            meaning: "The parametric system S*, with each parameter's range. Intervals are named h1, h2, … in reading order.",
            example: "vars x\nparams([1, 2]x^2 = (0, 3])",
        },
        arity: 1..=1,
        options: &[],
        run: bases::params,
    },
    Function {
        topic: Topic {
            name: "cgs",
            signature: "cgs(S, order = lex)",
            meaning: "A comprehensive Gröbner system over the complex numbers. Ranges and side conditions are ignored. A row holds where all of E vanish and not all of N do.",
            example: "vars x\nparam a, b\ncgs(a*x = b)",
        },
        arity: 1..=1,
        options: &["order"],
        run: bases::cgs,
    },
    Function {
        topic: Topic {
            name: "igs",
            signature: "igs(S, order = lex)",
            meaning: "An interval Gröbner system: only rows that meet the box, each with a witness. Conditions on parameters are applied; conditions on unknowns are left aside, with a note.",
            example: "vars x, y\nS = { [-1, 2)xy + [0, 1)y + [3, 5) = 0,\n      [-3, 1)xy^2 + [1, 3)y = 0 }\nigs(S, order = lex)",
        },
        arity: 1..=1,
        options: &["order"],
        run: bases::igs,
    },
    Function {
        topic: Topic {
            name: "at",
            signature: "at(G, a = 1, …)",
            meaning: "The row of G that holds at a point, and its basis there. It also puts values into a system or a polynomial. A witness may stand for the values.",
            example: "vars x\nG = igs([0, 1]x = [1, 2])\nat(G, h1 = 1/2, h2 = 2)",
        },
        arity: 1..=usize::MAX,
        options: &[],
        run: substitution::at,
    },
    Function {
        topic: Topic {
            name: "steps",
            signature: "steps(G)",
            meaning: "How a Gröbner system was found: each split, and each pruned branch with the reason.",
            example: "vars x\nsteps(igs([0, 1]x = [1, 2]))",
        },
        arity: 1..=1,
        options: &[],
        run: bases::steps,
    },
    Function {
        topic: Topic {
            name: "consistent",
            signature: "consistent(E, N)",
            meaning: "Whether some point of the box makes all of E vanish and not all of N. Shows the auxiliary system of Corollary 6.11. For no condition, N is {1}.",
            example: "param a in [0, 1), b in [1, 2]\nconsistent({ a - b }, { 1 })",
        },
        arity: 2..=2,
        options: &[],
        run: bases::consistent,
    },
    Function {
        topic: Topic {
            name: "solvable",
            signature: "solvable(S)",
            meaning: "Whether some member of the family has a real solution, with a witness.",
            example: "vars x\nsolvable(x^2 + (0, 1] = 0)",
        },
        arity: 1..=1,
        options: &[],
        run: answers::solvable,
    },
    Function {
        topic: Topic {
            name: "solve",
            signature: "solve(S)  or  solve(F, level = 1)",
            meaning: "The exact real solution set. It is a union of intervals for one unknown, points if finitely many, and otherwise inequalities with their hull. For a fuzzy system, the points where both sides' cuts agree at every level, or at the one given.",
            example: "vars x\nsolve([-2, -1]x^2 + [1, 2]x + [1, 3] = 0)",
        },
        arity: 1..=1,
        options: &["level"],
        run: answers::solve,
    },
    Function {
        topic: Topic {
            name: "project",
            signature: "project(S, x)",
            meaning: "The exact set of values that one unknown or parameter takes in real solutions.",
            example: "vars x, y\nproject({ x^2 + y^2 = [1, 4], y = 1 }, x)",
        },
        arity: 2..=2,
        options: &[],
        run: answers::project,
    },
    Function {
        topic: Topic {
            name: "hull",
            signature: "hull(S)",
            meaning: "The tightest box around the real solution set. An end is closed exactly if a solution reaches it.",
            example: "vars x, y\nS = { [2, 4]x + [-2, 1]y = [-2, 2],\n      [-1, 2]x + [2, 4]y = [-2, 2] }\nhull(S)",
        },
        arity: 1..=1,
        options: &[],
        run: answers::hull,
    },
    Function {
        topic: Topic {
            name: "count",
            signature: "count(S)",
            meaning: "Each possible number of distinct real solutions, with a witness.",
            example: "vars x\ncount(x^2 = [-1, 1])",
        },
        arity: 1..=1,
        options: &[],
        run: answers::count,
    },
    Function {
        topic: Topic {
            name: "range",
            signature: "range(e)",
            meaning: "The exact range of a rational expression in parameters. Points where a denominator vanishes are left out.",
            example: "param a in [1, 2], b in [1, 3]\nrange(a / (a + b))",
        },
        arity: 1..=1,
        options: &[],
        run: answers::range,
    },
    Function {
        topic: Topic {
            name: "fuzzy",
            signature: "fuzzy(m, l, r)",
            meaning: "The triangular fuzzy number with centre m and spreads l and r, as in the paper.",
            example: "fuzzy(2, 1, 0.5)",
        },
        arity: 3..=3,
        options: &[],
        run: fuzzy::fuzzy,
    },
    Function {
        topic: Topic {
            name: "tri",
            signature: "tri(a, m, b)",
            meaning: "The triangular fuzzy number with corners a <= m <= b.",
            example: "2 tri(1, 2, 4) + 1",
        },
        arity: 3..=3,
        options: &[],
        run: fuzzy::tri,
    },
    Function {
        topic: Topic {
            name: "trap",
            signature: "trap(a, b, c, d)",
            meaning: "The trapezoidal fuzzy number with corners a <= b <= c <= d.",
            example: "trap(0, 1, 2, 4)",
        },
        arity: 4..=4,
        options: &[],
        run: fuzzy::trap,
    },
    Function {
        topic: Topic {
            name: "cut",
            signature: "cut(A, h)",
            meaning: "The cut of a fuzzy number at a level in [0, 1], or the interval form of a fuzzy polynomial or system.",
            example: "cut(tri(1, 2, 4), 1/2)",
        },
        arity: 2..=2,
        options: &[],
        run: fuzzy::cut,
    },
    Function {
        topic: Topic {
            name: "orthants",
            signature: "orthants(F)",
            meaning: "The parametric system of a fuzzy system in each orthant. The level is the parameter h in [0, 1].",
            example: "vars x\nF = { tri(1, 2, 4)x = tri(-8, -4, -2) }\northants(F)",
        },
        arity: 1..=1,
        options: &[],
        run: fuzzy::orthants,
    },
    Function {
        topic: Topic {
            name: "orthant",
            signature: "orthant(F, x <= 0, y >= 0)",
            meaning: "The parametric system of a fuzzy system in one orthant, with its sign conditions.",
            example: "vars x\nF = { tri(1, 2, 4)x = tri(-8, -4, -2) }\northant(F, x <= 0)",
        },
        arity: 1..=usize::MAX,
        options: &[],
        run: fuzzy::orthant,
    },
    Function {
        topic: Topic {
            name: "divides",
            signature: "divides(g, f)",
            meaning: "Whether g divides a non-zero member of the family f. Gives the conditions, a member and its cofactor.",
            example: "vars x, y\ndivides(x - sqrt(2)y, [-1, 1]x^2 + [-3, 1]y^2 + [1/2, 2]xy)",
        },
        arity: 2..=2,
        options: &[],
        run: answers::divides,
    },
    Function {
        topic: Topic {
            name: "nearest",
            signature: "nearest(f, g)",
            meaning: "The least move of f's non-zero coefficients that makes g divide it, and that polynomial.",
            example: "vars x, y\nnearest(x^2 + xy - 3y^2, x - sqrt(2)y)",
        },
        arity: 2..=2,
        options: &[],
        run: answers::nearest,
    },
    Function {
        topic: Topic {
            name: "stable",
            signature: "stable(f)",
            meaning: "Whether every member has all its roots in the open left half-plane. If not, gives a member that fails.",
            example: "vars s\nstable(s^3 + [2, 3]s^2 + [1, 2]s + [1/2, 1])",
        },
        arity: 1..=1,
        options: &[],
        run: answers::stable,
    },
    Function {
        topic: Topic {
            name: "latex",
            signature: "latex(v)",
            meaning: "LaTeX source for a paper. It is never shortened and needs no package.",
            example: "latex([1/2, sqrt(2)))",
        },
        arity: 1..=1,
        options: &[],
        run: output::latex,
    },
    Function {
        topic: Topic {
            name: "export",
            signature: "export(v, singular)",
            meaning: "Input for singular, maple, sympy or smt2, to check a result there. It takes sets, polynomials, systems, Gröbner systems and solutions.",
            example: "vars x\nexport({ [1, 2]x^2 = 3, x > 0 }, smt2)",
        },
        arity: 2..=2,
        options: &[],
        run: output::export,
    },
    Function {
        topic: Topic {
            name: "plot",
            signature: "plot(v)  or  plot(A, B, …)",
            meaning: "Draws a set, a system's solutions, the rows of a Gröbner system, or fuzzy numbers. A system may have one or two unknowns, and a Gröbner system one or two parameters.",
            example: "vars x, y\nplot({ [2, 4]x + [-2, 1]y = [-2, 2],\n       [-1, 2]x + [2, 4]y = [-2, 2] })",
        },
        arity: 1..=usize::MAX,
        options: &[],
        run: output::plot,
    },
];
