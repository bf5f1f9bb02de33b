"""Tables and suprema of the interpolation constants."""

from job import Job

PEER = ["uniform_eigenvalues.py"]

JOBS: list[Job] = [
    Job("C0 at (1, 90°)", ["table", "--theta", "90deg", "--constants", "C0"], peer=PEER, target=1 / 200),
    Job("row at (1, 120°)", ["table", "--theta", "120deg"], peer=PEER, target=1 / 20, verify=True),
    Job("row at (1e-6, 179.9°)", ["table", "--alpha", "1e-6", "--theta", "179.9deg"], seconds=1),
    Job("row at (1, 179°), 10 digits", ["table", "--theta", "179deg", "--digits", "10"], verify=True),
    *(
        Job(f"sup {name}", ["sup", name, "--per", "diameter"], seconds=60, megabytes=1000, verify=True)
        for name in ("C123", "C0", "B")
    ),
]
