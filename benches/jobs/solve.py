"""Proved Poisson solves, beside unproved ones."""

from job import Job

SINE = ["--f", "sin(pi*x)*sin(pi*y)"]
MILLION = "solve: P1 on a million triangles"

JOBS: list[Job] = [
    Job(
        MILLION,
        ours=["solve", "--square", "708", *SINE],
        peer=["poisson_ngsolve.py", "708"],
        target=1.5,
        megabytes=3000,
        verify=True,
    ),
    Job(
        "solve: the same, beside scikit-fem",
        ours=["solve", "--square", "708", *SINE],
        peer=["poisson_skfem.py", "708"],
        target=1,
    ),
    Job(
        "solve: a quarter of a million",
        ours=["solve", "--square", "354", *SINE],
        against=MILLION,
        target=0.3,
        megabytes=750,
    ),
    Job(
        "solve: ten million",
        ours=["solve", "--square", "2237", *SINE],
        against=MILLION,
        target=15,
        megabytes=16000,
        large=True,
    ),
    Job(
        "solve: the L shape to 0.005, adaptively",
        ours=["solve", "data/solve/l-shape.toml", "--tol", "0.005"],
    ),
]
