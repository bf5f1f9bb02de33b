"""The appendix, beside the verification that it starts with."""

from job import Job

MAKE, VERIFY = "appendix: a sweep of 20 rows", "appendix: verify it"
SWEEP = ["table", "--alpha", "0.1:1:0.1", "--theta", "90,120deg", "--digits", "4"]

JOBS: list[Job] = [
    Job(MAKE, [*SWEEP, "--certificate", "{tmp}/sweep.cert"]),
    Job(VERIFY, ["verify", "{tmp}/sweep.cert"], against=MAKE, target=1),
    Job(
        "appendix: verify it and write the folder",
        ["appendix", "{tmp}/sweep.cert", "--output", "{tmp}/appendix", "--force"],
        against=VERIFY,
    ),
]
