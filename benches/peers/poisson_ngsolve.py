"""P1 for -div grad u = sin(pi x) sin(pi y) on the unit square in NGSolve, with no bound.

The argument is N, for 2 N^2 triangles. Assembly and the sparse Cholesky solve are timed, on all
cores; meshing is not.
"""

import os
import sys
import time
from math import pi

import ngsolve as ng
import numpy as np
from netgen import meshing


def square(n: int) -> ng.Mesh:
    ticks = np.linspace(0, 1, n + 1)
    x, y = np.meshgrid(ticks, ticks)
    nodes = np.arange(x.size, dtype=np.int32).reshape(x.shape)
    a, b, c, d = (
        corners.ravel()
        for corners in (nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1])
    )
    triangles = np.vstack([np.column_stack([a, b, c]), np.column_stack([a, c, d])])
    loop = np.hstack([nodes[0, :-1], nodes[:-1, -1], nodes[-1, :0:-1], nodes[:0:-1, 0]])
    mesh = meshing.Mesh(dim=2)
    mesh.AddPoints(np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)]))
    mesh.AddElements(dim=2, index=mesh.AddRegion("square", dim=2), data=triangles)
    edges = np.column_stack([loop, np.roll(loop, -1)])
    mesh.AddElements(dim=1, index=mesh.AddRegion("wall", dim=1), data=edges)
    return ng.Mesh(mesh)


def main() -> None:
    mesh = square(int(sys.argv[1]))
    ng.SetNumThreads(os.cpu_count() or 1)
    start = time.perf_counter()
    with ng.TaskManager():
        space = ng.H1(mesh, order=1, dirichlet="wall")
        u, v = space.TnT()
        stiffness = ng.BilinearForm(ng.grad(u) * ng.grad(v) * ng.dx, symmetric=True)
        load = ng.LinearForm(ng.sin(pi * ng.x) * ng.sin(pi * ng.y) * v * ng.dx)
        stiffness.Assemble()
        load.Assemble()
        inverse = stiffness.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")
        solution = ng.GridFunction(space)
        solution.vec.data = inverse * load.vec
    seconds = time.perf_counter() - start
    print("energy", ng.InnerProduct(load.vec, solution.vec))
    print(seconds)


if __name__ == "__main__":
    main()
