"""C0 of the unit right triangle to five unproved digits, by the published route in scikit-fem.

P1 eigenvalues lie above the true one. A Crouzeix–Raviart eigenvalue λ on a mesh of diameter d
gives the lower bound λ / (1 + (0.1893 d)² λ) (Liu 2015).
"""

import math
import time
from typing import Any

import numpy as np
from scipy.sparse.linalg import eigsh
from skfem import Basis, ElementTriCR, ElementTriP1, MeshTri
from skfem.models.poisson import laplace, mass


def first_positive_eigenvalue(mesh: Any, element: Any) -> float:
    basis = Basis(mesh, element)
    values = eigsh(laplace.assemble(basis), 2, mass.assemble(basis), sigma=-1.0, return_eigenvectors=False)
    return float(np.max(values))


def bounds(refinements: int) -> tuple[float, float]:
    mesh = MeshTri.init_refdom().refined(refinements)
    above = first_positive_eigenvalue(mesh, ElementTriP1())
    rough = first_positive_eigenvalue(mesh, ElementTriCR())
    below = rough / (1 + (0.1893 * math.sqrt(2) / 2**refinements) ** 2 * rough)
    return above**-0.5, below**-0.5


def main() -> None:
    # Only the first mesh that is fine enough is timed.
    for refinements in range(7, 11):
        start = time.perf_counter()
        low, high = bounds(refinements)
        seconds = time.perf_counter() - start
        if high - low <= 1e-5 * high:
            break
    print(f"{4**refinements} triangles: [{low}, {high}]")
    print(seconds)


if __name__ == "__main__":
    main()
