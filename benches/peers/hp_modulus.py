"""Both bounds of the modulus of Gaier's L, unproved, by NGSolve's hp elements.

The degree and the grading are the fastest of some twenty that were tried for a gap of 1e-10.
"""

import time
from typing import Any

from netgen.geom2d import SplineGeometry
from ngsolve import H1, BilinearForm, GridFunction, InnerProduct, Mesh, TaskManager, dx, grad

# The inner corner is the origin, where doubles can place the finest layers.
VERTICES = [(-0.5, -0.5), (0, -0.5), (0.5, -0.5), (0.5, 0), (0, 0), (0, 0.5), (-0.5, 0.5)]
SIDES = ["zero", "right", "right", "one", "left", "zero", "zero"]
# At the right angles the solution is smooth.
SINGULAR = {1, 4}
DEGREE, LAYERS, RATIO, SIZE = 10, 25, 0.25, 0.3


def graded_mesh(layers: int, ratio: float, size: float) -> Any:
    geometry = SplineGeometry()
    points = [geometry.AppendPoint(x, y, hpref=int(i in SINGULAR)) for i, (x, y) in enumerate(VERTICES)]
    for i, name in enumerate(SIDES):
        geometry.Append(["line", points[i], points[(i + 1) % len(points)]], bc=name)
    mesh = Mesh(geometry.GenerateMesh(maxh=size))
    mesh.RefineHP(layers, factor=ratio)
    return mesh


def energy(mesh: Any, degree: int, zero: str, one: str) -> float:
    space = H1(mesh, order=degree, dirichlet=f"{zero}|{one}")
    u, v = space.TnT()
    form = BilinearForm(grad(u) * grad(v) * dx, symmetric=True, condense=True).Assemble()
    solution = GridFunction(space)
    solution.Set(1, definedon=mesh.Boundaries(one))
    inverse = form.mat.Inverse(space.FreeDofs(coupling=True), inverse="sparsecholesky")
    solution.vec.data -= inverse @ form.mat * solution.vec
    return float(InnerProduct(form.mat * solution.vec, solution.vec))


def bounds(degree: int, layers: int, ratio: float, size: float) -> tuple[float, float]:
    with TaskManager():
        mesh = graded_mesh(layers, ratio, size)
        return 1 / energy(mesh, degree, "right", "left"), energy(mesh, degree, "zero", "one")


def main() -> None:
    start = time.perf_counter()
    low, high = bounds(DEGREE, LAYERS, RATIO, SIZE)
    seconds = time.perf_counter() - start
    print(f"[{low}, {high}], a gap of {(high - low) / high:.1e}")
    if not 0 <= high - low <= 1e-10 * high:
        raise SystemExit("the gap is not closed")
    print(seconds)


if __name__ == "__main__":
    main()
