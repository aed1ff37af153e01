"""Typeset the papers' tables and figures in one document, to look at them as a journal would print them.

    python scripts/typeset_exports.py [sdabc ...] [--layout article] [--output-dir build/proof]

It makes every numbered table and every figure from the shipped runs. Whatever else the notebooks have
exported to the same output folder is included too. It needs pdflatex.
"""

import argparse
import re
import subprocess
import sys
from pathlib import Path

from paperabc.papers.arena import control, gains, views
from paperabc.papers.registry import PAPERS, PROTOCOLS, Reproduction, modules
from paperabc.reports.text import latex

LAYOUTS = {
    "IEEEtran": r"\documentclass[journal]{IEEEtran}",
    "article": r"\documentclass{article}",
    "twocolumn": r"\documentclass[twocolumn]{article}",
}
FILES_BETWEEN_CLEARPAGES = 6  # LaTeX can hold back only so many floats
FIGURE = r"""\begin{figure*}[!tp]\centering
\sbox0{\includegraphics{%s}}\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
\ifdim\ht0>0.9\textheight\resizebox{!}{0.9\textheight}{\usebox0}\else\usebox0\fi
\caption{%s}\end{figure*}"""


def export(rep: Reproduction, with_figures: bool) -> dict[str, str]:
    """Write a paper's files, and return the captions of its figures by their files' names."""
    for number in rep.table_numbers:
        rep.table(number)
    if rep.paper.name == "arena":
        rep.save("errors", views.errors(rep))
        rep.save("kinds", views.ranks_by_kind(rep.results))
        rep.save("lshade", control.table(rep.results))
        rep.save("centre_bias", views.centre_bias(rep.results))
    elif rep.paper.name not in PAPERS:  # the arena on a later suite
        rep.save("errors", *gains.errors([rep]).values())
    catalogue = modules("figures").get(rep.paper.name) if with_figures else None
    drawn = [key for key, figure in catalogue.FIGURES.items() if callable(figure)] if catalogue else []
    stems = [f"figure_{key:02}" if isinstance(key, int) else f"figure_{key}" for key in drawn]
    return {stem: rep.figure(key).caption for stem, key in zip(stems, drawn, strict=True)}


def floats(rep: Reproduction, captions: dict[str, str], root: Path) -> list[str]:
    tables = [rf"\input{{{file.relative_to(root).as_posix()}}}" for file in sorted(rep.folder.glob("*.tex"))]
    figures = [
        FIGURE % (file.relative_to(root).as_posix(), latex(captions.get(file.stem, file.stem)))
        for file in sorted(rep.folder.glob("figure_*.pdf"))
    ]
    return [*tables, *figures]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("papers", nargs="*", default=list(PROTOCOLS))
    parser.add_argument("--layout", choices=LAYOUTS, default="IEEEtran")
    parser.add_argument("--output-dir", type=Path, default=Path("build/proof"))
    parser.add_argument("--no-figures", action="store_true", help="draw no figures, which saves a minute")
    given = parser.parse_args()

    root = given.output_dir.resolve()
    lines = [LAYOUTS[given.layout], r"\usepackage{booktabs,graphicx}", r"\begin{document}"]
    for name in given.papers:
        rep = Reproduction(name, output_dir=root)
        found = floats(rep, export(rep, not given.no_figures), root)
        for start in range(0, len(found), FILES_BETWEEN_CLEARPAGES):
            lines += [*found[start : start + FILES_BETWEEN_CLEARPAGES], r"\clearpage"]
    source = root / f"all_{given.layout}.tex"
    source.write_text("\n".join([*lines, r"\end{document}"]) + "\n", "utf-8")

    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", source.name], cwd=root, capture_output=True
    )
    faults = re.findall(r"(?m)^!.*|(?:Overfull|Float too large).*", done.stdout.decode(errors="replace"))
    print(*faults, source.with_suffix(".pdf"), sep="\n")
    return 1 if faults or done.returncode else 0


if __name__ == "__main__":
    sys.exit(main())
