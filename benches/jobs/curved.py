"""Curved outlines, beside squares with as many triangles."""

from job import Job

ONE = ["--f", "1"]
SINE = ["--f", "sin(pi*x)*sin(pi*y)"]


def pair(name: str, curved: list[str], side: int, load: list[str]) -> list[Job]:
    """The square has 2·side² triangles, within 1% of the curved mesh."""
    square = f"curved: the square beside {name}"
    return [
        Job(square, ["solve", "--square", str(side), *load]),
        Job(
            f"curved: {name}",
            ["solve", *curved, *load],
            against=square,
            target=2,
            memory=2,
            verify=True,
        ),
    ]


JOBS: list[Job] = [
    *pair("a disc of 200 000 triangles", ["data/curved/disc.toml", "--refine", "5"], 318, ONE),
    *pair("a disc of 800 000 triangles", ["data/curved/disc.toml", "--refine", "6"], 637, SINE),
    *pair("a cusp of 240 000 triangles", ["data/curved/zenisek.toml", "--refine", "5"], 347, ONE),
    Job("curved: the cusp to 1e-3, adaptively", ["solve", "data/curved/zenisek.toml", "--tol", "1e-3"]),
]
