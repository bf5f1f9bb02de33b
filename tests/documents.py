"""Checks the appendix with the programs that its readers use. Start it with `scripts/check-documents`."""

import html
import os
import re
import shlex
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path

import typst

ROOT = Path(__file__).resolve().parent.parent
AWKWARD = "a_b 5% $x$ \\y <b> & #1 'q' \"r\" é"
RUNS = {
    "right": "table --alpha 1 --theta pi/2",
    "sweep": "table --alpha 0.2:1:0.2 --theta 120deg --constants C0,C4,C5 --digits 4",
    "digits": "table --alpha 1 --theta 90,60deg --constants C0 --digits 30",
    AWKWARD: "table --vertices '0,0 2,0 1e-3,sqrt(3)/2' --constants C1,C2 --digits 3",
    "largest": "sup C4 --alpha 0.5..1 --theta 80..120deg --digits 2",
    "corners": "sup CL1 --max-angle 90deg --digits 2",
    "needles": "sup CL1 --alpha 1e-9..1e-3 --theta 100..120deg --digits 2",
    "infinite": "sup CL1",
    "mesh": "mesh data/solve/wall.msh --constants C0,CL1,B",
    "plate": "mesh data/mesh/plate.toml --constants C0 --function 'x*y'",
    "square": "solve --square 8 --f 'sin(pi*x)*sin(pi*y)' --method all",
    "neumann": "solve data/solve/neumann.toml",
    "wall": "solve data/solve/wall.toml",
    "regions": "solve {regions}",
    "arc": "element data/element-arc.toml --function 'exp(x)*sin(y)'",
    "cusp": "element data/element-cusp.toml --m0 1 --m1 2 --m2 5 --m3 10 --m4 20",
    "straight": "element --vertices '0,0 1,0 0.3,0.5' --m2 1",
    "gaier": "modulus data/modulus/gaier.toml --digits 6",
    "ring": "modulus data/modulus/square-ring.toml --digits 3",
    "sheets": "modulus data/modulus/two-sheets.toml --digits 3",
}
REGIONS = """
[domain]
outline = [[-1, 0], { arc = [0, -1] }, [1, 0], { arc = [0, 1] }]
regions = [{ name = '''NAME''', outline = [[-0.5, 0], { arc = [0, -0.5] }, [0.5, 0], { arc = [0, 0.5] }] }]
[equation]
f = "1"
k = { '''NAME''' = 2, domain = 1 }
""".replace("'''NAME'''", '"' + AWKWARD.replace("\\", "\\\\").replace('"', '\\"') + '"')
# Papers that use the fragments and the macros, from outside the folder.
LATEX_PAPER = r"""\documentclass{amsart}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amssymb,booktabs,tikz,hyperref}
\newtheorem{lemma}{Lemma}
\input{latex/bounds}
\begin{document}
\section{At most \errconsthi{right.C0}}
Upper \errconsthi{right.C0} end, $E \in \errconstrange{square.p1.energy_error}$.
\appendix
\input{latex/appendix}
\bibliographystyle{amsplain}
\bibliography{latex/references}
\end{document}
"""
TYPST_PAPER = """#import "typst/bounds.typ": lo, hi, enclosure
Upper #hi("right.C0") end, $E in #enclosure("square.p1.energy_error")$.
#include "typst/appendix.typ"
"""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        sys.exit(f"documents: {otherwise}")


def run(*command: str | Path, folder: Path = ROOT) -> str:
    done = subprocess.run(
        command, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL, check=False, timeout=900
    )
    output = done.stdout.decode(errors="replace")
    require(
        done.returncode == 0, f"{command} failed:\n{output[-3000:]}\n{done.stderr.decode(errors='replace')}"
    )
    return output


def plain(text: str) -> str:
    """Without spaces, and with the quotes and accents of any font made alike."""
    letters = unicodedata.normalize("NFKD", text).translate(str.maketrans("’”", "'\""))
    return "".join(c for c in letters if c.isascii() and not c.isspace())


def check_text(name: str, text: str, copies: int) -> None:
    require(plain(text).count(plain(AWKWARD)) >= copies, f"{name} changes a name or a title")
    require("??" not in text and "[U+" not in text, f"{name} lacks a reference or a character")
    require("0.3183098" in text, f"{name} lacks a bound")


def check_latex(folder: Path) -> None:
    def pdflatex(path: Path) -> None:
        run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", path.name, folder=path.parent)

    wrapper, paper = folder / "latex/main.tex", folder / "paper.tex"
    paper.write_text(LATEX_PAPER, encoding="utf-8")
    pdflatex(wrapper)
    pdflatex(paper)
    require("Warning" not in run("bibtex", "paper", folder=folder), "BibTeX warns")
    for path in [wrapper, paper, paper]:
        pdflatex(path)
    log = wrapper.with_suffix(".log").read_text(errors="replace")
    faults = re.findall(r"^(?:Overfull|LaTeX Warning|Missing character).*", log, re.MULTILINE)
    require(not faults, f"pdflatex warns: {faults}")
    check_text("the wrapper", run("pdftotext", wrapper.with_suffix(".pdf"), "-"), 3)
    text = run("pdftotext", paper.with_suffix(".pdf"), "-")
    check_text("the paper", text, 3)
    require(re.search(r"Upper 0\.3183\d+ end", text), "the LaTeX macro gives no bound")


def check_typst(folder: Path) -> None:
    (folder / "typst-paper.typ").write_text(TYPST_PAPER, encoding="utf-8")
    for path in [folder / "typst/main.typ", folder / "typst-paper.typ"]:
        pdf, warnings = typst.compile_with_warnings(str(path))
        require(not warnings, f"Typst warns: {[warning.message for warning in warnings]}")
        path.with_suffix(".pdf").write_bytes(pdf)
        text = run("pdftotext", path.with_suffix(".pdf"), "-")
        check_text(path.name, text, 4)
    require(re.search(r"Upper 0\.3183\d+ end", text), "the Typst macro gives no bound")


def check_html(folder: Path) -> None:
    page = folder / "html/appendix.html"
    offline = [
        "--disable-background-networking",
        "--disable-component-update",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ]
    chromium = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={folder / 'profile'}", *offline]
    tree = run(*chromium, "--dump-dom", page.as_uri())
    require(
        not re.search(r"<(script|link|img|iframe)\b|\b(src=|href=\"[^#])|url\(", tree),
        "the page loads a file",
    )
    targets = set(re.findall(r'\bid="([^"]+)"', tree))
    require(set(re.findall(r'href="#([^"]+)"', tree)) <= targets, "a link of the page leads nowhere")
    require("<mtext>\\" not in tree, "a formula has an unknown command")
    check_text("the page", html.unescape(re.sub("<[^>]*>", "", tree)), 4)
    run(*chromium, f"--print-to-pdf={folder / 'html.pdf'}", "--no-pdf-header-footer", page.as_uri())
    require("Proposition" in run("pdftotext", folder / "html.pdf", "-"), "Chromium shows nothing")


def main(errconst: Path, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "made").mkdir(parents=True)
    regions = folder / "made/regions.toml"
    regions.write_text(REGIONS, encoding="utf-8")
    certificates = [folder / f"made/{name}.cert" for name in RUNS]
    for command, path in zip(RUNS.values(), certificates, strict=True):
        run(errconst, *(word.format(regions=regions) for word in shlex.split(command)), "--certificate", path)
    for name in ["latex", "typst", "markdown", "html"]:
        run(
            errconst,
            "appendix",
            *certificates,
            "--format",
            name,
            "--title",
            AWKWARD,
            "--output",
            folder / name,
        )
    check_latex(folder)
    check_typst(folder)
    check_html(folder)
    moved = shutil.copytree(folder / "markdown", folder / AWKWARD)
    os.environ["ERRCONST"] = str(errconst)
    verdicts = run("sh", moved / "check.sh", folder=Path("/"))
    require(verdicts.count("verified, recomputed") == len(RUNS) and "second checker" in verdicts, verdicts)
    print(f"The documents of {len(RUNS)} certificates passed; see {folder}")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
