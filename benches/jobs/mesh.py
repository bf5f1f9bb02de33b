"""Meshes whose elements all differ in shape; the time includes meshing the polygon."""

from job import Job

POLYGON = ["mesh", "--polygon", "0,0 2,0.1 2.1,1 1,1.1 0.9,2 0.1,1.9"]

JOBS: list[Job] = [
    Job("mesh: all constants, a hundred thousand elements", ours=[*POLYGON, "--size", "0.0131"], verify=True),
    Job(
        "mesh: all constants, a million elements",
        ours=[*POLYGON, "--size", "0.00415"],
        seconds=20,
        verify=True,
    ),
]
