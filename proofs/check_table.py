#!/usr/bin/env python3
"""A second checker for the certificates of `errconst table`, in exact rational arithmetic.

    python3 check_table.py a.cert b.cert          (Python 3.10 or later, and nothing else)

It exits with 0 if every claim is proved, and with 1 otherwise.

Each constant is C² = t₁ = sup ‖Av‖²/‖Dv‖² over the v that meet some linear conditions. A is the
identity or the gradient, and D is the gradient or the Hessian. Let t₁ ≥ t₂ ≥ … be the eigenvalues
of T, where (DTv, Dw) = (Av, Aw). A flux of a load q is a field σ with (σ, Dw) = (q, Aw) for all
admissible w. The certificate offers functions and fluxes, and part 4 turns them into bounds.

Part 6 decodes the witness, and a referee may skip it: part 3 tests whatever it returns.
"""

from __future__ import annotations

import ast
import json
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction as Q
from functools import cache, partial
from itertools import pairwise
from math import comb, floor, isqrt, lcm
from typing import Any


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise ValueError(otherwise)


# ---- 1. Real numbers, as intervals with rational ends -----------------------------------------------------

BITS = 2048


def round_down(x: Q) -> Q:
    above, below = x.numerator.bit_length(), x.denominator.bit_length()
    require(abs(above - below) < 50 * BITS, "a number is too large or too small")
    unit = Q(2) ** (above - below - BITS)
    return x if above + below < 4 * BITS else floor(x / unit) * unit


class Real:
    def __init__(self, *values: Q | int) -> None:
        self.lo, self.hi = round_down(Q(min(values))), -round_down(-Q(max(values)))

    def __add__(self, other: Real) -> Real:
        return Real(self.lo + other.lo, self.hi + other.hi)

    def __sub__(self, other: Real) -> Real:
        return Real(self.lo - other.hi, self.hi - other.lo)

    def __mul__(self, other: Real) -> Real:
        return Real(*(a * b for a in (self.lo, self.hi) for b in (other.lo, other.hi)))

    def __truediv__(self, other: Real) -> Real:
        require(other.lo > 0 or other.hi < 0, "a divisor may be zero")
        return self * Real(1 / other.lo, 1 / other.hi)

    def __abs__(self) -> Real:
        return Real(max(self.lo, -self.hi, Q(0)), max(-self.lo, self.hi))

    def __pow__(self, n: int) -> Real:
        if n <= 0:
            return Real(1) / self**-n if n else Real(1)
        half = abs(self ** (n // 2))
        return half * half * self if n % 2 else half * half


def sqrt(x: Real) -> Real:
    def end(y: Q, up: bool) -> Q:
        square = y.numerator * y.denominator << 2 * BITS
        return Q(isqrt(square) + (up and isqrt(square) ** 2 < square), y.denominator << BITS)

    return Real(end(x.lo, False), end(x.hi, True))


def series(signs: Sequence[int], x: Real) -> Real:
    """Σ signs[n mod 4] xⁿ/n!. From n = 2|x| on, each term is at most half of the one before."""
    require(abs(x).hi < 1000, "an argument is too large")
    total, term, n = Real(0), Real(1), 0
    while n <= 2 * abs(x).hi or abs(term).hi > abs(x).hi / 2**BITS:
        total, term, n = total + Real(signs[n % 4]) * term, term * x / Real(n + 1), n + 1
    return total + term * Real(-2, 2)


def atan(x: Real) -> Real:
    """Halves the angle 32 times. Then the series alternates, and its terms fall."""
    for _ in range(32):
        x = x / (Real(1) + sqrt(Real(1) + x**2))
    require(abs(x).hi < 1, "an argument is too vague")
    total = x**65 * Real(0, 1)
    for n in range(32):
        total += x ** (2 * n + 1) * Real(Q((-1) ** n, 2 * n + 1))
    return total * Real(2**32)


def log(x: Real) -> Real:
    """Takes 500 roots, and then 1 − 1/x ≤ log x ≤ x − 1."""
    for _ in range(500):
        x = sqrt(x)
    return Real(1 - 1 / x.lo, x.hi - 1) * Real(2**500)


def atan2(y: Real, x: Real) -> Real:
    return PI if y.lo == y.hi == 0 > x.hi else Real(2) * atan(y / (sqrt(x**2 + y**2) + x))


PI = Real(4) * atan(Real(1))
cos, sin, exp = partial(series, [1, 0, -1, 0]), partial(series, [0, 1, 0, -1]), partial(series, [1, 1, 1, 1])
cosh, sinh = partial(series, [1, 0, 1, 0]), partial(series, [0, 1, 0, 1])
FUNCTIONS: dict[str, Callable[..., Real]] = {"sqrt": sqrt, "abs": abs, "exp": exp, "log": log, "ln": log}
FUNCTIONS |= {"cos": cos, "sin": sin, "tan": lambda x: sin(x) / cos(x), "atan": atan, "atan2": atan2}
FUNCTIONS |= {"cosh": cosh, "sinh": sinh, "tanh": lambda x: sinh(x) / cosh(x)}
FUNCTIONS["min"] = lambda *xs: Real(min(x.lo for x in xs), min(x.hi for x in xs))
FUNCTIONS["max"] = lambda *xs: Real(max(x.lo for x in xs), max(x.hi for x in xs))
OPERATORS = {ast.Add: Real.__add__, ast.Sub: Real.__sub__, ast.Mult: Real.__mul__, ast.Div: Real.__truediv__}
DECIMAL = r"(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?"


@cache
def number(text: str) -> Real:
    """The value of an expression. Decimals are put in quotes, so that Python does not round them."""

    def value(node: ast.expr) -> Real:
        match node:
            case ast.Constant(str(decimal)):
                return Real(Q(decimal))
            case ast.Name("pi" | "π"):
                return PI
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, x):
                return Real(-1 if isinstance(sign, ast.USub) else 1) * value(x)
            case ast.BinOp(x, ast.Pow(), y):
                n = value(y)
                return value(x) ** floor(n.hi) if n.lo == n.hi == floor(n.hi) else exp(n * log(value(x)))
            case ast.BinOp(x, operator, y) if type(operator) in OPERATORS:
                return OPERATORS[type(operator)](value(x), value(y))
            case ast.Call(ast.Name(name), arguments, []) if name in FUNCTIONS:
                return FUNCTIONS[name](*map(value, arguments))
        raise ValueError(f"this checker cannot evaluate {text!r}")

    require(not re.search("[\"'#]", text), "an expression is malformed")
    plain = text.strip().translate(str.maketrans({"^": "**", "−": "-", "×": "*", "·": "*"}))
    return value(ast.parse(re.sub(r"(?<!\w)" + DECIMAL, r'"\g<0>"', plain), mode="eval").body)


# ---- 2. Exact calculus on a triangle ----------------------------------------------------------------------

# The apex is (0, 0), and the base, of length 1, lies on y = height. Put (x, y) = s·(u, height).
# Rays u = constant cut the triangle into sectors. On sector k, a field has terms a·s^(e/ONE)·uⁱ.
ONE = 64
Field = dict[tuple[int, int, int], Q]  # (k, e, i): a, which is never 0
Tensor = list[Field]  # a scalar, a vector, or a matrix row by row
Matrix = list[list[Q]]
SIDES = ["left", "right", "base"]


def collect(terms: Iterable[tuple[Any, Q]]) -> dict[Any, Q]:
    sums: dict[Any, Q] = {}
    for key, a in terms:
        sums[key] = sums[key] + a if key in sums else a
    return {key: a for key, a in sums.items() if a}


def combine(*parts: tuple[Q | int, Field]) -> Field:
    return collect((key, factor * a) for factor, f in parts for key, a in f.items())


def plus(v: Tensor, factor: Q | int, w: Tensor) -> Tensor:
    return [combine((1, f), (factor, g)) for f, g in zip(v, w, strict=True)]


def integers(numbers: dict[Any, Q]) -> tuple[dict[Any, int], int]:
    """The numerators over a common denominator, and that denominator."""
    below = lcm(*{a.denominator for a in numbers.values()})
    return {key: a.numerator * (below // a.denominator) for key, a in numbers.items()}, below


class Fan:
    """Integrals are means, over the triangle or over a side."""

    def __init__(self, left: Q, height: Q, cuts: Sequence[float] = ()) -> None:
        self.rays, self.height, self.sectors = [left, *map(Q, cuts), left + 1], height, range(len(cuts) + 1)
        require(height > 0 and all(a < b for a, b in pairwise(self.rays)), "the cuts are out of order")
        self.tangent = {"left": (left, height), "right": (left + 1, height), "base": (Q(1), Q(0))}
        self.angular = cache(lambda k, i: (self.rays[k + 1] ** (i + 1) - self.rays[k] ** (i + 1)) / (i + 1))

    def homogeneous(self, e: int, *in_u: Q | int) -> Field:
        return {(k, e * ONE, i): Q(a) for k in self.sectors for i, a in enumerate(in_u) if a}

    def gradient(self, v: Tensor) -> Tensor:
        rows, down = [], 1 / self.height
        for terms in (f.items() for f in v):
            rows.append(collect(((k, e - ONE, i - 1), a * i) for (k, e, i), a in terms))
            rows.append(collect(((k, e - ONE, i), a * (Q(e, ONE) - i) * down) for (k, e, i), a in terms))
        return rows

    def on_ray(self, f: Field, ray: int, sector: int) -> dict[int, Q]:
        """The limit from within a sector, as a sum of powers of s."""
        return collect((e, a * self.rays[ray] ** i) for (k, e, i), a in f.items() if k == sector)

    def on_side(self, f: Field, side: str) -> dict[int, Q]:
        return self.on_ray(f, 0, 0) if side == "left" else self.on_ray(f, -1, self.sectors[-1])

    def is_continuous(self, f: Field) -> bool:
        return all(self.on_ray(f, k, k - 1) == self.on_ray(f, k, k) for k in self.sectors[1:])

    def mean(self, f: Field, place: str = "area") -> Q:
        if place in ("left", "right"):
            return Q(sum(a * Q(ONE, e + ONE) for e, a in self.on_side(f, place).items()))
        rows = collect((e, a * self.angular(k, i)) for (k, e, i), a in f.items())
        return Q(sum(a if place == "base" else a * Q(2 * ONE, e + 2 * ONE) for e, a in rows.items()))

    def gram(self, tensors: Sequence[Tensor]) -> Matrix:
        """The mean of sᵉuⁱ over a sector is 2/(e + 2) ∫uⁱ du. Integers make the sums quick."""
        members = [integers({(c, *key): a for c, f in enumerate(v) for key, a in f.items()}) for v in tensors]
        keys = {key for terms, _ in members for key in terms}
        exponents, n = {key[2] for key in keys}, max((key[3] for key in keys), default=0) + 1
        require(all(e > -ONE for e in exponents), "a field is not square integrable")
        radial, r = integers({e + f: Q(2 * ONE, e + f + 2 * ONE) for e in exponents for f in exponents})
        angular, w = integers({(k, i): self.angular(k, i) for k in self.sectors for i in range(2 * n)})
        matrix = []
        for terms, d in members:
            rows: dict[Any, dict[int, int]] = defaultdict(lambda: defaultdict(int))
            for (c, k, e, i), a in terms.items():
                for j in range(n):
                    rows[c, k, j][e] += a * angular[k, i + j]
            m = {}  # the products with each term that occurs
            for c, k, f, j in keys:
                m[c, k, f, j] = sum(a * radial[e + f] for e, a in rows[c, k, j].items())
            matrix.append([Q(sum(a * m[key] for key, a in v.items()), r * w * d * b) for v, b in members])
        return matrix

    def green(self, sigma: Tensor, q: Field) -> dict[str, Q]:
        """Proves that (σ, ∇w) − (q, w) = Σ weight·(mean of w on a place) on H¹, and returns the weights."""
        dx, _, _, dy = self.gradient(sigma)
        inside = combine((-1, dx), (-1, dy), (-1, q))
        times_u = {(k, e, i + 1): a for (k, e, i), a in sigma[1].items()}
        normal = combine((2, sigma[0]), (-2 / self.height, times_u))  # σ·n × length of the ray / area
        left, right = self.on_side(normal, "left"), self.on_side(normal, "right")
        below = collect(((k, 0, i), 2 * a / self.height) for (k, _, i), a in sigma[1].items())
        area, base = inside.get((0, 0, 0), Q(0)), below.get((0, 0, 0), Q(0))
        constant = inside == self.homogeneous(0, area) and below == self.homogeneous(0, base)
        in_h_div = all(e > -ONE for f in sigma for _, e, _ in f) and self.is_continuous(normal)
        require(in_h_div and constant and {*left, *right} <= {0}, "a flux is not in equilibrium")
        return {"area": area, "base": base, "left": -left.get(0, Q(0)), "right": right.get(0, Q(0))}


# ---- 3. The eigenvalue problems, and the tests of functions and fluxes ------------------------------------


class Problem:
    """Turned by a right angle, the fields of CF have tangential parts of mean zero on each side."""

    def __init__(self, name: str, edges: list[str]) -> None:
        means = {"C0": ["area"], "C1": edges[:1], "C2": edges[1:2], "C3": edges[2:], "C12": edges[:2]}
        means |= {"C123": SIDES, "C4": SIDES, "C5": SIDES, "CF": [], "CL0": [], "CL1": []}
        self.name, self.zero_means = name, means[name]
        self.order = 2 if name in ("C4", "C5", "CL0", "CL1") else 1  # of D
        self.power = 2 if name in ("C5", "CL0") else 1  # the order of D less that of A
        self.width = 2 if name in ("C4", "CL1", "CF") else 1  # the components of Av

    def conditions(self, fan: Fan, v: Tensor) -> list[Q]:
        """What vanishes if v is admissible."""
        if self.name == "CF":
            return [x * fan.mean(v[0], at) + y * fan.mean(v[1], at) for at, (x, y) in fan.tangent.items()]
        if self.name in ("CL0", "CL1"):
            ends = [Q(sum(fan.on_side(v[0], side).values())) for side in ("left", "right")]
            return [v[0].get((0, 0, 0), Q(0)), *ends]
        return [fan.mean(v[0], place) for place in self.zero_means]

    def parts(self, fan: Fan, v: Tensor) -> tuple[Tensor, Tensor]:
        """Av and Dv, if v is admissible. `Fan.gram` will see to it that they are in L²."""
        jet = [v, fan.gradient(v), fan.gradient(fan.gradient(v))]
        smooth = all(fan.is_continuous(f) for tensor in jet[: self.order] for f in tensor)
        require(len(v) == 1 + (self.name == "CF") and smooth, "a function is not smooth enough")
        require(not any(self.conditions(fan, v)), "a function is not admissible")
        return jet[self.order - self.power], jet[self.order]

    def flux(self, fan: Fan, q: Tensor, stream: Tensor) -> Tensor:
        """A proved flux of the load q."""
        rest = Q(0)
        if self.power == 2:  # (q, w) = (p, ∇w) − rest·(mean of w on the base), and p is the new load
            p = lift(fan, q[0])
            weights = fan.green(p, q[0])
            q, rest = p, weights.pop("base")
            require(not any(weights.values()), "a flux leaks")
        sigma = propose_flux(self, fan, q, stream)
        require(len(sigma) == 2 * len(q), "a flux has the wrong shape")
        rows = [fan.green(sigma[2 * c : 2 * c + 2], f) for c, f in enumerate(q)]
        if self.name in ("CF", "CL0", "CL1"):  # if w is 0 at the vertices, ∇w is admissible for CF
            x, y = rows
            along = all(x[side] * ty == y[side] * tx for side, (tx, ty) in fan.tangent.items())
            require(along and x["area"] == y["area"] == 0, "a flux leaks")
        else:  # if w has mean 0 on each side, ∇w has mean 0 on the triangle
            free = self.zero_means if self.order == 1 else ["area"]
            require(all(place in free for row in rows for place in row if row[place]), "a flux leaks")
        if self.name == "CL0":
            # ψ = s²(u − left)(right − u) is 0 on two sides. For curl ψ = (−ψ_y, ψ_x), Green's formula
            # gives (curl ψ, ∇w_x) = (2/height) ∫ψ_x w_x dx on the base, which is (4/height) ∫w dx.
            left, right = fan.rays[0], fan.rays[-1]
            dx, dy = fan.gradient([fan.homogeneous(2, -left * right, left + right, -1)])
            sigma = plus(sigma, -rest * fan.height / 4, [combine((-1, dy)), dx, {}, {}])
        if self.order == 2:  # a Hessian meets only the symmetric part
            sigma[1] = sigma[2] = combine((Q(1, 2), sigma[1]), (Q(1, 2), sigma[2]))
        return sigma


# ---- 4. Bounds of the first eigenvalue --------------------------------------------------------------------


def positive_directions(*parts: tuple[Q | int, Matrix]) -> int:
    """At most the number of positive eigenvalues of a sum of multiples of symmetric matrices.

    Sylvester's law, in integers. Taking n from the diagonal outweighs the rounding of n × n entries.
    """
    size = range(len(parts[0][1]))
    exact = [[Q(sum(factor * matrix[i][j] for factor, matrix in parts)) for j in size] for i in size]
    unit = (max(abs(a) for row in exact for a in row) or Q(1)) / 2**BITS
    rows, count = [[a // unit for a in row] for row in exact], 0
    while rows:
        for i, row in enumerate(rows):
            row[i] -= len(rows)
        *last, pivot = rows.pop()
        count += pivot > 0
        rows = [[row[j] - (row[-1] * b // pivot if pivot else 0) for j, b in enumerate(last)] for row in rows]
    return count


def projection(problem: Problem, fan: Fan, degree: int, streams: list[Tensor]) -> tuple[Matrix, Matrix, Q]:
    """The Gram matrices of polynomial loads and their fluxes, and δ² with ‖Av − PAv‖² ≤ δ² ‖Dv‖².

    P projects on the polynomials of degree n. The form ∫ Σ λᵢλⱼ (edgeᵢⱼ·∇w)² has the orthogonal
    polynomials of degree m as eigenfunctions, with eigenvalue m(m + 2), and its integrand, a variance,
    is at most diameter² |∇w|²/4. For two derivatives, first take from w the linear part that P keeps.
    """
    basis = polynomials(fan, degree)
    inside = all(e % ONE == 0 and 0 <= i <= e // ONE <= degree for f in basis for _, e, i in f)
    require(degree >= 1 and inside and len(basis) == comb(degree + 2, 2), "the loads are not the polynomials")
    components = range(problem.width)
    loads = [[f if c == place else {} for c in components] for f in basis for place in components]
    fluxes = [problem.flux(fan, q, stream) for q, stream in zip(loads, streams, strict=True)]
    diameter2 = max(x * x + y * y for x, y in fan.tangent.values())
    tail = diameter2 / (4 * (degree + 1) * (degree + 3)) * (diameter2 / 12) ** (problem.power - 1)
    return fan.gram(loads), fan.gram(fluxes), tail


def rough_eigenvalue(problem: Problem, fan: Fan) -> Real:
    """With no witness: a Rayleigh quotient below, and a trace plus δ² above."""
    loads, fluxes, tail = projection(problem, fan, 1, [[]] * (3 * problem.width))
    require(not any(a for i, row in enumerate(loads) for a in row[:i]), "the loads are not orthogonal")
    v = constrain(problem, fan, [fan.homogeneous(2, 0, 0, 1)] * (1 + (problem.name == "CF")))
    top, bottom = (fan.gram([part])[0][0] for part in problem.parts(fan, v))
    return Real(top / bottom, tail + sum(fluxes[i][i] / loads[i][i] for i in range(len(loads))))


def eigenvalue(problem: Problem, left: Q, height: Q, witness: Any, bits: int) -> Real:
    # By min-max, the k-th eigenvalue is at most δ² plus that of the fluxes against the loads.
    fan, count, gap = Fan(left, height), witness["gap"]["above"], Q(witness["gap"]["bound"])
    loads, fluxes, tail = projection(problem, fan, *decode_gap(problem, fan, witness["gap"]))
    below = positive_directions((gap - tail, loads), (-1, fluxes))
    require(gap > tail and len(loads) - below <= count, f"more than {count} eigenvalues may exceed the gap")

    fan = Fan(left, height, witness["modes"]["spaces"]["cuts"])
    modes = [(*problem.parts(fan, v), stream) for v, stream in decode_modes(problem, fan, witness["modes"])]
    a0, a1 = fan.gram([dv for _, dv, _ in modes]), fan.gram([av for av, _, _ in modes])
    a2 = fan.gram([problem.flux(fan, av, stream) for av, _, stream in modes])
    rayleigh = a1[0][0] / a0[0][0]

    def is_bound(t: Q) -> bool:
        """Lehmann and Goerisch. A flux of Av is at least as long as DTv. So the form of (T − gap)(t − T) is
        positive in `count` directions, and all `count` eigenvalues above the gap are below t."""
        return t >= gap and positive_directions((-gap * t, a0), (gap + t, a1), (-1, a2)) >= count

    low, high = Q(0), round_down(max(rayleigh, gap) * 2**20)
    require(is_bound(high), "the modes do not reach above the gap")
    for _ in range(bits + 20):
        middle = (low + high) / 2
        low, high = (low, middle) if is_bound(middle) else (middle, high)
    return Real(rayleigh, high)


# ---- 5. From eigenvalues to the claims of a row -----------------------------------------------------------


def measure(triangle: Any, labels: Any) -> tuple[Real, Real, Real]:
    """OA², OB² and OA·OB, by which a triangle is known."""
    if set(triangle) == {"vertices"}:
        require(sorted(labels) == [1, 2, 3], "the labels do not name the vertices")
        (ox, oy), (ax, ay), (bx, by) = (map(number, triangle["vertices"][label - 1]) for label in labels)
        ax, ay, bx, by = ax - ox, ay - oy, bx - ox, by - oy
        return ax**2 + ay**2, bx**2 + by**2, ax * bx + ay * by
    alpha, theta, h = polar(triangle)
    return h**2, (alpha * h) ** 2, alpha * h**2 * cos(theta)


def polar(triangle: Any) -> tuple[Real, Real, Real]:
    size, unit = triangle["theta"].rsplit(" ", 1)
    theta = number(size) * {"rad": Real(1), "deg": PI / Real(180)}[unit]
    alpha, h = number(triangle["alpha"]), number(triangle["h"])
    require(len(triangle) == 3 and min(alpha.lo, h.lo, theta.lo, PI.lo - theta.hi) > 0, "this is no triangle")
    return alpha, theta, h


def closed_form(name: str, oa: Real, x: Real, y: Real) -> Real:
    """From the published values for B = (0, 1) and (1/2, √3/2), moved to B = (x, y) as in `check_row`."""
    equilateral = name == "C0" and x.lo > Q(1, 4)
    x0, y0 = (Real(Q(1, 2)), sqrt(Real(Q(3, 4)))) if equilateral else (Real(0), Real(1))
    h = sqrt(oa) * (Real(1) + (abs(x - x0) + abs(y - y0)) / y0 * Real(-1, 1))
    if name == "C0":
        return h / PI * Real(Q(3, 4) if equilateral else 1)
    return h / tangent_root() / Real({"C1": 1, "C2": 1, "C12": 2}[name])


@cache
def tangent_root() -> Real:
    """The least positive root of x + tan x is that of x + atan x − π in [2, 3]. Interval Newton steps."""
    root = Real(2, 3)
    while root.hi - root.lo > Q(1, 2**200):
        x = Real(root.lo)
        root = x - (x + atan(x) - PI) / (Real(1) + Real(1) / (Real(1) + root**2))
    return root


def check_row(triangle: Any, claims: Any, witness: Any, bits: int) -> None:
    oa, ob, dot = measure(triangle, claims.get("labels"))
    squares, cross, edges = [oa, ob, oa + ob - dot - dot], sqrt(oa * ob - dot**2), witness["edges"]
    require(sorted(edges) == sorted(SIDES), "the edges must be the left, the right and the base")
    left2, right2, base2 = (squares[edges.index(side)] for side in SIDES)
    left, height = (right2 - left2 - base2) / (base2 + base2), cross / base2

    # We work on a rational triangle nearby. The linear map between the two is within ε of the identity,
    # and carries admissible functions along, so it changes t₁ by a factor of at most ((1 + ε)/(1 − ε))⁴.
    unit = Q(2) ** (height.hi.numerator.bit_length() - height.hi.denominator.bit_length() - bits)
    near_left, near_height = round(left.lo / unit) * unit, round(height.lo / unit) * unit
    epsilon = ((abs(left - Real(near_left)) + abs(height - Real(near_height))) / height).hi
    require(epsilon < 1, "the triangle cannot be told from a degenerate one")
    factor = Real((1 - epsilon) / (1 + epsilon), (1 + epsilon) / (1 - epsilon)) ** 4

    @cache
    def constant(name: str) -> Real:
        if name == "C6":  # the largest eigenvalue of C1·e₁e₁ᵀ + C2·e₂e₂ᵀ over sin θ, so it grows with both
            c1, c2, cos2 = constant("C1"), constant("C2"), abs(dot**2 / (oa * ob))
            ends = [(Real(c1.lo), Real(c2.lo)), (Real(c1.hi), Real(c2.hi))]
            low, high = (a + b + sqrt((a - b) ** 2 + Real(4) * a * b * cos2) for a, b in ends)
            return Real(low.lo, high.hi) * sqrt(oa * ob) / (cross + cross)
        if name == "C7":
            return sqrt((oa + ob + dot) / Real(24))
        if name == "B":
            _, middle, longest = map(Real, sorted(x.lo for x in squares), sorted(x.hi for x in squares))
            return (constant("CL1") * cross / longest) ** 2 / middle
        problem = Problem(name, edges)
        if name in witness["constants"]:
            t = eigenvalue(problem, near_left, near_height, witness["constants"][name], bits)
        else:
            t = rough_eigenvalue(problem, Fan(near_left, near_height))
        return sqrt(t * factor * base2**problem.power)

    def confirm(name: str, claim: Any, proved: Real) -> None:
        require(all(re.fullmatch("-?" + DECIMAL, claim[end]) for end in claim), f"{name} is not an enclosure")
        require(Q(claim["lo"]) <= proved.lo and proved.hi <= Q(claim["hi"]), f"{name} is not proved")

    if "vertices" in triangle:
        alpha, theta, h = sqrt(ob / oa), PI / Real(2) - atan(dot / cross), sqrt(oa)
    else:
        alpha, theta, h = polar(triangle)
    groups: dict[str, Callable[[str], Real]] = {"constants": constant}
    groups["simpler"] = lambda name: constant("C0") * (constant("C12") if name == "C5" else Real(1))
    groups["closed_forms"] = lambda name: closed_form(name, oa, dot / oa, cross / oa)
    for key, claim in claims.items():
        if key in groups:
            require(key != "simpler" or set(claim) <= {"C4", "C5"}, "only C4 and C5 have simpler bounds")
            for name in claim:
                confirm(f"{key}.{name}", claim[name], groups[key](name))
        elif key != "labels" or "vertices" not in triangle:
            confirm(key, claim, {"alpha": alpha, "theta": theta, "h": h}[key])


def check(certificate: Any) -> None:
    problem, claims = certificate["problem"], certificate["claims"]
    require(certificate["schema"] == 1 and certificate["kind"] == "table", "this is no table")
    require({*certificate} <= {"schema", "kind", "version", "problem", "claims", "witness"}, "unknown key")
    require(set(claims) <= {"schema", "rows", "notes"} and claims["rows"], "the claims are malformed")
    require(all(isinstance(note, str) for note in [] + claims.get("notes", [])), "the notes are malformed")
    for row in zip(problem["triangles"], claims["rows"], certificate["witness"], strict=True):
        check_row(row[0], row[1], row[2], bits=4 * min(max(problem["digits"], 6), 50) + 48)


# ---- 6. Decoding the witness. A mistake here can only make the check fail ---------------------------------


def separated(fan: Fan, radial: Iterable[tuple[int, int]], pieces: dict[int, Sequence[Q | int]]) -> Field:
    """Σ sign·sᵉ times a polynomial, on each of some sectors, in the t that runs from −1 to 1 across it."""
    in_u = []
    for k in pieces.keys() & fan.sectors:
        a, b = fan.rays[k : k + 2]
        for n, c in enumerate(pieces[k]):
            scale = c / (b - a) ** n
            in_u += [((k, i), scale * comb(n, i) * 2**i * (-a - b) ** (n - i)) for i in range(n + 1) if c]
    terms = collect(in_u).items()
    return collect(((k, e, i), sign * c) for e, sign in radial for (k, i), c in terms)


def splines(fan: Fan, order: int, degree: int, ends: bool) -> list[dict[int, Sequence[Q | int]]]:
    """The value (and slope) functions of each knot, and then the bubbles of each sector."""
    require(0 <= degree <= 40, "a degree is too high")
    basis: list[dict[int, Sequence[Q | int]]] = []
    for knot in range(len(fan.rays)) if ends else fan.sectors[1:]:
        around = [(k, sign) for k, sign in [(knot - 1, 1), (knot, -1)] if k in fan.sectors]
        value = [2, 2] if order == 1 else [2, 3, 0, -1]
        basis.append({k: [Q(c * sign**n, 4) for n, c in enumerate(value)] for k, sign in around})
        if order == 2:
            basis.append({k: [c * fan.angular(k, 0) / 8 for c in (-sign, -1, sign, 1)] for k, sign in around})
    bubble = [1, 0, -1] if order == 1 else [1, 0, -2, 0, 1]
    return basis + [{k: [0] * i + bubble} for k in fan.sectors for i in range(degree + 1 - 2 * order)]


def stream_basis(fan: Fan, rows: Sequence[Any]) -> list[Field]:
    exponents = [int(e * ONE) for e, _ in rows]
    steps = zip([n for _, n in rows], exponents, exponents[1:] + [e + ONE for e in exponents[-1:]])
    return [separated(fan, [(e, 1), (f, -1)], p) for n, e, f in steps for p in splines(fan, 1, n, False)]


def polynomials(fan: Fan, degree: int) -> list[Field]:
    """Dubiner's orthogonal basis, sⁱ·Pᵢ(t)·Pⱼ^(0, 2i+1)(2s − 1)."""

    def jacobi(j: int, beta: int) -> list[int]:
        return [(-1) ** (j + k) * comb(j, k) * comb(j + k + beta, j) for k in range(j + 1)]

    def member(i: int, j: int) -> Field:
        legendre = [Q(sum(Q(c * comb(k, n), 2**k) for k, c in enumerate(jacobi(i, 0)))) for n in range(i + 1)]
        return separated(fan, [((i + k) * ONE, c) for k, c in enumerate(jacobi(j, 2 * i + 1))], {0: legendre})

    return [member(i, n - i) for n in range(degree + 1) for i in range(n + 1)]


def expand(basis: list[Field], components: int, coefficients: Any) -> Tensor:
    require(len(coefficients) == components * len(basis), "a function does not fit its space")
    exact = iter([Q(c[0]) + Q(c[1]) if isinstance(c, list) else Q(float(c)) for c in coefficients])
    return [combine(*((next(exact), f) for f in basis)) for _ in range(components)]


def decode_gap(problem: Problem, fan: Fan, gap: Any) -> tuple[int, list[Tensor]]:
    require(1 <= gap["degree"] <= 16, "the degree of the gap is out of range")
    basis = stream_basis(fan, [(e, e) for e in range(2, gap["degree"] + 3)])
    return gap["degree"], [expand(basis, max(problem.order, problem.width), c) for c in gap["streams"]]


def decode_modes(problem: Problem, fan: Fan, modes: Any) -> Iterable[tuple[Tensor, Tensor]]:
    spaces, order, basis = modes["spaces"], problem.order, []
    require(spaces["degree"] <= 40, "a degree is too high")
    foot = fan.rays.index(Q(0)) if 0 in fan.rays[1:-1] else 0
    for e in range(order, spaces["degree"] + 1):
        for i in range(e + 1):
            halves = [fan.sectors[:foot], fan.sectors[foot:]] if foot and i >= order else [fan.sectors]
            basis += [{(k, e * ONE, i): Q(1) for k in half} for half in halves]
    for e, degree in spaces["trial_rows"]:
        basis += [separated(fan, [(int(e * ONE), 1)], p) for p in splines(fan, order, degree, True)]
    streams = stream_basis(fan, spaces["stream_rows"])
    for mode in modes["functions"]:
        v = constrain(problem, fan, expand(basis, 1 + (problem.name == "CF"), mode["trial"]))
        yield v, expand(streams, max(order, problem.width), mode["stream"])


def linear_functions(problem: Problem, fan: Fan) -> list[Tensor]:
    """One for each condition. For first derivatives, their gradients are orthogonal fluxes of the load 0."""
    one, x, y = fan.homogeneous(0, 1), fan.homogeneous(1, 0, 1), fan.homogeneous(1, fan.height)
    if problem.name == "CF":
        return [[one, {}], [{}, one], [y, combine((-1, x))]]
    if problem.name == "C12":
        tx, ty = next(fan.tangent[side] for side in SIDES if side not in problem.zero_means)
        return [[one], [combine((tx, x), (ty, y))]]
    return [[one]] if len(problem.zero_means) == 1 else [[one], [x], [y]]


def constrain(problem: Problem, fan: Fan, v: Tensor) -> Tensor:
    rest = [*linear_functions(problem, fan), v]
    for n in range(len(rest) - 1):
        values = [problem.conditions(fan, w)[n] for w in rest]
        p = next(i for i, value in enumerate(values) if value)
        rest = [plus(w, -values[i] / values[p], rest[p]) for i, w in enumerate(rest) if i != p]
    return rest[0]


def lift(fan: Fan, q: Field) -> Tensor:
    """σ with div σ = −q, no flux through the left and right sides, and a constant one through the base."""
    x, y = [], []
    for e in {e for _, e, _ in q}:
        row = {key: a for key, a in q.items() if key[1] == e}
        m = fan.mean(row, "base")
        radial, reached = m / (Q(e, ONE) + 2), Q(0)
        for k in fan.sectors:
            primitive = [(i + 1, a / (i + 1)) for (sector, _, i), a in row.items() if sector == k] + [(1, -m)]
            start, end = (sum(a * u**i for i, a in primitive) for u in fan.rays[k : k + 2])
            x += [((k, e + ONE, i), -a) for i, a in [*primitive, (0, reached - start), (1, radial)]]
            y += [((k, e + ONE, 0), -radial * fan.height)]
            reached += end - start
    return [collect(x), collect(y)]


def propose_flux(problem: Problem, fan: Fan, q: Tensor, stream: Tensor) -> Tensor:
    means, sigma = [fan.mean(f) for f in q], []
    # Each row moves an amount of flux from the base to another side, or spreads it over the triangle.
    side, amounts = "base" if "base" in problem.zero_means else [*problem.zero_means, "left"][0], means
    if not problem.zero_means:
        amounts = [means[1] * fan.rays[0] / fan.height, means[1]]
    for f, amount in zip(q, amounts, strict=True):
        if side == "area" or problem.name in ("C4", "C5"):
            sigma += lift(fan, combine((1, f), (-amount, fan.homogeneous(0, 1))))
        else:
            opposite = (0, 0) if side == "base" else fan.tangent["left" if side == "right" else "right"]
            sigma += plus(lift(fan, f), amount / 2, [fan.homogeneous(0, c) for c in opposite])
    for null in (fan.gradient(w) for w in linear_functions(problem, fan) if problem.order == 1):
        c = [fan.mean(f) for f in null]
        along = sum(a * fan.mean(f) for a, f in zip(c, sigma, strict=True))
        sigma = plus(sigma, -along / Q(sum(a * a for a in c) or 1), null)
    curls = [f for dx, dy in (fan.gradient([psi]) for psi in stream) for f in (combine((-1, dy)), dx)]
    return plus(sigma, 1, curls) if curls else sigma


# ---- 7. The command ----------------------------------------------------------------------------------------


def unique(members: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(members)) == len(members), "a key is repeated")
    return dict(members)


def main(paths: list[str]) -> int:
    refused = 0
    for path in paths:
        try:
            with open(path, encoding="utf-8-sig") as file:
                check(json.load(file, object_pairs_hook=unique))
            print(f"verified {path!a}")
        except Exception as error:  # noqa: BLE001 - whatever went wrong, nothing is proved
            print(f"refused  {path!a}: {error!a}")
            refused = 1
    return refused


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else __doc__)
