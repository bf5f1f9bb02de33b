"""Runs the Python checker against `errconst verify`, on good and on spoiled certificates.

python3 tests/second_checker.py target/debug/errconst
"""

import copy
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from os import cpu_count
from pathlib import Path
from typing import Any

CHECKER = Path(__file__).parent.parent / "proofs" / "check_table.py"
GOOD = [
    ["--alpha", "1", "--theta", "120deg"],
    ["--alpha", "1", "--theta", "pi/2", "--constants", "C0,C1,C12,C6,C7", "--digits", "12"],
    ["--alpha", "1", "--theta", "60deg", "--constants", "C0,C123", "--digits", "20"],
    ["--alpha", "sqrt(2)", "--theta", "atan(2)/3", "--h", "1e-150", "--digits", "3"],
    ["--alpha", "0.01", "--theta", "179deg", "--constants", "C2,C4,CL1", "--digits", "3"],
    ["--alpha", "1e-60", "--theta", "90deg", "--digits", "3"],
    ["--alpha", "2^(-1/3)*log(3)", "--theta", "atan2(2,-1)", "--h", "max(tanh(1),0)", "--constants", "C7"],
    ["--vertices", "1e20,0 1e20+2,0 1e20+0.3,1", "--constants", "C1,C2,C3,C12,B", "--digits", "3"],
]
REPEATED = "rows, once more"
Spoiler = Callable[[Any, str], object]


def narrow(enclosure: dict[str, str], end: str) -> None:
    """Claims that the value is at one end. Both checkers prove a wider interval than that."""
    enclosure[end] = enclosure["hi" if end == "lo" else "lo"]


def double(enclosure: dict[str, str]) -> None:
    enclosure.update({end: str(2 * Decimal(value)) for end, value in enclosure.items()})


def row(certificate: Any) -> Any:
    return certificate["claims"]["rows"][0]


def part(certificate: Any, name: str) -> Any:
    return certificate["witness"][0]["constants"][name]


def shake(numbers: list[Any]) -> None:
    generator = random.Random(1)
    numbers[:] = [generator.uniform(-1, 1) for _ in numbers]


SPOILERS: dict[str, Spoiler] = {
    "a raised lower end": lambda c, name: narrow(row(c)["constants"][name], "lo"),
    "a lowered upper end": lambda c, name: narrow(row(c)["constants"][name], "hi"),
    "a false angle": lambda c, _: double(row(c)["theta"]),
    "another triangle": lambda c, _: c["problem"]["triangles"][0].update(h="1.01") or row(c).pop("h"),
    "other edges": lambda c, _: c["witness"][0]["edges"].reverse(),
    "a doubled edge": lambda c, _: c["witness"][0].update(edges=["base", "base", "left"]),
    "a gap too low": lambda c, name: part(c, name)["gap"].update(bound=part(c, name)["gap"]["bound"] / 8),
    "no eigenvalue above the gap": lambda c, name: part(c, name)["gap"].update(above=0),
    "a missing load": lambda c, name: part(c, name)["gap"]["streams"].pop(),
    "a wrong function": lambda c, name: shake(part(c, name)["modes"]["functions"][0]["trial"]),
    "a wrong stream": lambda c, name: shake(part(c, name)["modes"]["functions"][0]["stream"]),
    "a missing mode": lambda c, name: part(c, name)["modes"]["functions"].pop(),
    "a cut outside": lambda c, name: part(c, name)["modes"]["spaces"]["cuts"].append(5.0),
    "no witness": lambda c, name: c["witness"][0]["constants"].pop(name),
    "a claim of nothing known": lambda c, _: row(c).update(area={"lo": "1", "hi": "2"}),
}


def spoiled(make: Callable[[list[str]], Any]) -> Iterator[tuple[str, Any]]:
    """Each kind of eigenvalue problem gets the first two spoilers, and the others in turn."""
    names = ["C0", "C1", "C12", "C123", "C4", "C5", "CF", "CL0", "CL1"]
    for index, name in enumerate(names):
        good = make(["--alpha", "0.7", "--theta", "100deg", "--constants", name, "--digits", "3"])
        for fault in [*SPOILERS][:2] + [*SPOILERS][2 + index :: len(names)]:
            certificate = copy.deepcopy(good)
            SPOILERS[fault](certificate, name)
            yield f"{name} with {fault}", certificate
    good = make(["--alpha", "1", "--theta", "90deg", "--constants", "C1,C4,C6,C7,B", "--digits", "2"])
    for group, name in [
        ("closed_forms", "C1"),
        ("simpler", "C4"),
        *(("constants", n) for n in ["C6", "C7", "B"]),
    ]:
        certificate = copy.deepcopy(good)
        double(row(certificate)[group][name])
        yield f"a false {name} in {group}", certificate
    yield "an unknown key", good | {"result": {"lo": "7", "hi": "8"}}
    yield "a claim among the notes", good | {"claims": good["claims"] | {"notes": {"C1": 7}}}
    yield "a repeated key", good | {"claims": {REPEATED: []} | good["claims"]}


def main(errconst: str, folder: Path) -> int:
    def make(arguments: list[str]) -> Any:
        path = folder / "made.cert"
        done = subprocess.run(
            [errconst, "table", *arguments, "--certificate", path], capture_output=True, check=False
        )
        if done.returncode not in (0, 3):
            sys.exit(done.stderr.decode())
        return json.loads(path.read_text(encoding="utf-8"))

    cases = [(" ".join(arguments), make(arguments), 0) for arguments in GOOD]
    cases += [(name, certificate, 1) for name, certificate in spoiled(make)]

    def disagrees(index: int) -> bool:
        name, certificate, expected = cases[index]
        path = folder / f"{index}.cert"
        path.write_text(json.dumps(certificate).replace(REPEATED, "rows"), encoding="utf-8")
        commands = [[errconst, "verify", str(path)], [sys.executable, "-I", "-S", str(CHECKER), str(path)]]
        rust, python = (subprocess.run(command, capture_output=True, check=False) for command in commands)
        wrong = (rust.returncode, python.returncode) != (expected, expected) or bool(python.stderr)
        if wrong:
            print(f"{name}: expected {expected}\n{rust}\n{python}")
        return wrong

    with ThreadPoolExecutor(cpu_count()) as pool:
        failures = sum(pool.map(disagrees, range(len(cases))))
    print(f"{len(GOOD)} good and {len(cases) - len(GOOD)} spoiled certificates, {failures} disagreements")
    return int(failures > 0)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1], Path(scratch)))
