"""One line of the benchmark."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Job:
    """Paths are relative to the repository, and `{tmp}` is a scratch folder."""

    name: str
    ours: list[str]
    # A script in `peers/` with its arguments. Its last line is its working time in seconds.
    peer: list[str] | None = None
    # Another job to compare with, in place of a peer.
    against: str | None = None
    # The largest ratio of times that meets the target.
    target: float | None = None
    # The same for peak memory.
    memory: float | None = None
    seconds: float | None = None
    megabytes: float | None = None
    # Also time `verify` on the certificate.
    verify: bool = False
    # Runs only with `--large`.
    large: bool = False
