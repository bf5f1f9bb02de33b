"""P1 for -div grad u = sin(pi x) sin(pi y) on the unit square in scikit-fem, with no bound.

The argument is N, for 2 N^2 triangles. Meshing is not timed.
"""

import sys
import time
from typing import Any

import numpy as np
from skfem import Basis, ElementTriP1, LinearForm, MeshTri, condense, solve
from skfem.models import laplace


def sine_load(v: Any, w: Any) -> Any:
    return np.sin(np.pi * w.x[0]) * np.sin(np.pi * w.x[1]) * v


def main() -> None:
    ticks = np.linspace(0, 1, int(sys.argv[1]) + 1)
    mesh = MeshTri.init_tensor(ticks, ticks)
    start = time.perf_counter()
    basis = Basis(mesh, ElementTriP1())
    load = LinearForm(sine_load).assemble(basis)
    u = solve(*condense(laplace.assemble(basis), load, D=basis.get_dofs()))
    seconds = time.perf_counter() - start
    print("energy", load @ u)
    print(seconds)


if __name__ == "__main__":
    main()
