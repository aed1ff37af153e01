"""The `paperabc` command."""

import argparse
import importlib
import io
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

_READING = {
    "--suite": "such as cec2014; cec2017-29 is CEC2017 numbered without its F2",
    "--method": "the method's name, or the one to choose",
    "--problem": "the function, such as cec2014/9, or the one to choose",
    "--dim": "the dimension, or the one to choose",
    "--values": "errors or raw",
    "--layout": "what a matrix's rows and columns are, such as runs-by-functions",
    "--columns": "what headings mean, such as method=Optimizer,error=error_val",
    "--max-evals": "the budget of a run",
    "--encoding": "of text that is not Unicode, such as gbk",
    "--decimal": "the decimal mark: . or ,",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"paperabc: {message} (see {self.prog} --help)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="paperabc", description="Reproduce five Artificial Bee Colony papers.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, papers: str = "") -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        if papers:
            claims = Path(__file__).parent.glob("papers/*/claims.py")  # importing the papers would be slow
            names = ", ".join(sorted(path.parent.name for path in claims))
            sub.add_argument("papers", nargs="*", metavar="PAPER", help=names + papers)
        return sub

    reproduce = command(
        "reproduce",
        "Execute notebooks with papermill.",
        ", start, arena or your_own (default: the five papers)",
    )
    reproduce.add_argument("--scale", help="smoke, quick (default), reference or paper")
    reproduce.add_argument("--out", help="the folder for outputs (default: figures)")
    reproduce.add_argument("--scheduler", help="the address of a Dask scheduler")
    reproduce.add_argument("--dry-run", action="store_true", help="only say what it would cost")
    reproduce.add_argument(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="a notebook parameter",
    )
    report = command("report", "Write a page on result files, beside the shipped runs where they match.")
    report.add_argument("paths", nargs="+", metavar="PATH", help="a file, a folder or a zip")
    for option, meaning in _READING.items():
        report.add_argument(option, help=meaning, action="append" if option == "--columns" else "store")
    report.add_argument(
        "--maximize", action=argparse.BooleanOptionalAction, help="whether larger results are better"
    )
    report.add_argument(
        "--control", help="the method that the others are tested against (default: the first)"
    )
    report.add_argument("--alone", action="store_true", help="leave out the shipped runs")
    report.add_argument("--out", default="report", help="the folder for the page (default: report)")
    verify = command(
        "verify",
        "Recompute a sample of the shipped runs.",
        ", arena, arena_cec2017 or arena_cec2022 (default: all)",
    )
    verify.add_argument(
        "--sample", default=40, help="cells per paper, and at least one per method (default: 40)"
    )
    verify.add_argument("--seed", default=0, help="chooses the sample (default: 0)")
    data = command("data", "Get the benchmark data, and say where each set came from.")
    data.add_argument("sets", nargs="*", metavar="SET", help="such as cec2015 or pvm752 (default: all)")
    notebooks = command("notebooks", "Copy the notebooks out for editing; nothing is overwritten.")
    notebooks.add_argument("folder", metavar="DIR")
    return parser


def _show_warning(message: Any, *details: Any, **named: Any) -> None:
    print(f"paperabc: warning: {message}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name outside the code page must not end the work
        sys.stdout.reconfigure(errors="backslashreplace")
    parsed = _parser().parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            return int(importlib.import_module(f"paperabc.commands.{parsed.command}").run(parsed))
    except (ValueError, OSError) as error:
        print(f"paperabc: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(
            "paperabc: interrupted; finished runs are stored, and the same command resumes.", file=sys.stderr
        )
        return 130
