"""Times each job beside its peer, and prints a Markdown table. Start it with `./bench`."""

import argparse
import functools
import importlib
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from job import Job

HERE = Path(__file__).resolve().parent
# A run is repeated while less than this many seconds are spent on it, and the best time counts.
PATIENCE = 4.0
REPEATS = 5


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


def run_once(command: tuple[str, ...], times_itself: bool) -> Cost:
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, cwd=HERE.parent, stdout=output)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            sys.exit(f"exit code {child.returncode} from: {' '.join(command)}")
        if times_itself:
            output.seek(0)
            seconds = float(output.read().split()[-1])
    return Cost(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


@functools.cache
def measure(command: tuple[str, ...], times_itself: bool = False) -> Cost:
    costs: list[Cost] = []
    while len(costs) < REPEATS and sum(cost.seconds for cost in costs) < PATIENCE:
        costs.append(run_once(command, times_itself))
    return min(costs, key=lambda cost: cost.seconds)


def line(job: Job, jobs: dict[str, Job], program: str, scratch: str) -> tuple[str, bool]:
    """A row of the table, and whether the job meets its targets."""

    def filled(arguments: list[str]) -> list[str]:
        return [argument.replace("{tmp}", scratch) for argument in arguments]

    def ours(arguments: list[str]) -> Cost:
        return measure((program, *filled(arguments), "--quiet"))

    other = None
    if job.peer:
        other = measure((sys.executable, str(HERE / "peers" / job.peer[0]), *filled(job.peer[1:])), True)
    elif job.against:
        other = ours(jobs[job.against].ours)
    cost = ours(job.ours)
    ratio = cost.seconds / other.seconds if other else None
    limits = [
        (ratio, job.target, "×"),
        (cost.megabytes / other.megabytes if other else None, job.memory, "× memory"),
        (cost.seconds, job.seconds, " s"),
        (cost.megabytes, job.megabytes, " MB"),
    ]
    met = all(value <= limit for value, limit, _ in limits if value and limit)
    target = ", ".join(f"{limit:.4g}{unit}" for _, limit, unit in limits if limit)
    check = None
    if job.verify:
        path = f"{{tmp}}/{list(jobs).index(job.name)}.cert"
        made, check = ours([*job.ours, "--certificate", path]), ours(["verify", path])
        met = met and check.seconds <= made.seconds and check.megabytes <= made.megabytes + 1
    rival = f"{other} ({job.against or Path((job.peer or [''])[0]).stem})" if other else ""
    cells = [
        job.name,
        cost,
        rival,
        f"{ratio:.3g}" if ratio else "",
        check or "",
        target,
        "yes" if met else "**no**",
    ]
    return "| " + " | ".join(map(str, cells)) + " |", met


def main() -> int:
    parser = argparse.ArgumentParser(prog="./bench", description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the jobs whose name has one of these")
    parser.add_argument("--large", action="store_true", help="include the jobs that take minutes")
    parser.add_argument("--program", required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    areas = sorted(path.stem for path in (HERE / "jobs").glob("*.py"))
    jobs: dict[str, Job] = {
        job.name: job for area in areas for job in importlib.import_module(f"jobs.{area}").JOBS
    }
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    print("| job | errconst | peer | ratio | verify | target | met |\n|---|---|---|--:|---|---|---|")
    all_met = True
    with tempfile.TemporaryDirectory() as scratch:
        for job in jobs.values():
            chosen = not options.words or any(word in job.name for word in options.words)
            if chosen and (options.large or not job.large):
                text, met = line(job, jobs, options.program, scratch)
                print(text, flush=True)
                all_met = all_met and met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
