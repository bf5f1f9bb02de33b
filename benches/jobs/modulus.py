"""Conformal moduli."""

from job import Job


def example(name: str) -> list[str]:
    return ["modulus", f"data/modulus/{name}.toml", "--digits", "10"]


STAR = " ".join(f"{r}*cos({i}*pi/100),{r}*sin({i}*pi/100)" for i in range(200) for r in [1 - i * i % 7 / 32])

JOBS: list[Job] = [
    Job(
        "Gaier's L, 10 digits",
        example("gaier"),
        peer=["hp_modulus.py"],
        target=1 / 2,
        megabytes=200,
        verify=True,
    ),
    Job("half ellipse, 10 digits", example("half-ellipse"), verify=True),
    Job("two sheets, 10 digits", example("two-sheets"), verify=True),
    Job("modulus of a 200-gon", ["modulus", "--polygon", STAR, "--marked", "1,51,101,151", "--digits", "8"]),
]
