"""Solves -div grad u = 1 on an L shape with scikit-fem, and saves it for `errconst solve`."""

from skfem import Basis, ElementTriP1, MeshTri, condense, solve
from skfem.models import laplace, unit_load

mesh = MeshTri.init_lshaped().refined(4)
basis = Basis(mesh, ElementTriP1())
u = solve(*condense(laplace.assemble(basis), unit_load.assemble(basis), D=basis.get_dofs()))
mesh.save("theirs.vtu", point_data={"u": u})
