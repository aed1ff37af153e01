"""The fonts of figures: a lean one for the usual letters, and others for the rest, such as Chinese ones."""

import contextlib
import functools
import io
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from paperabc.files import write_atomically
from paperabc.fingerprints import digest

USUAL, LEAN = "DejaVu Sans", "DejaVu Sans Lean"
_LEAN_LETTERS = [
    *range(0x20, 0x100),  # Latin
    *range(0x391, 0x3CA),  # Greek
    *range(0x2010, 0x208A),  # punctuation and raised digits
    *map(ord, "−∞≈≤≥▲▽○✓"),
]
_POSTSCRIPT_NAME = 6  # its number among a font's names


def _lean_copy(source: Path) -> bytes:
    from fontTools import subset  # slow to import

    options = subset.Options(notdef_outline=True, name_IDs=["*"], layout_features=[], legacy_kern=True)
    options.drop_tables += ["FFTM", "MATH", "GDEF", "GPOS", "GSUB"]  # the table "kern" still spaces letters
    font, subsetter, content = subset.load_font(source, options), subset.Subsetter(options), io.BytesIO()
    subsetter.populate(unicodes=_LEAN_LETTERS)
    subsetter.subset(font)
    # Its letters have other numbers than the whole font's, so an SVG must tell the two by their names.
    for record in font["name"].names:
        if record.nameID == _POSTSCRIPT_NAME:
            record.string = f"{record}-Lean"
    subset.save_font(font, content, options)
    font.close()
    return content.getvalue()


@functools.cache
def default_families() -> tuple[str, ...]:
    """Matplotlib's usual font, behind a copy with few letters. A PDF embeds that several times as fast."""
    edition = digest(matplotlib.__version__, _LEAN_LETTERS)
    for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
        copy = Path(matplotlib.get_cachedir(), f"paperabc-{edition}-{name}")
        try:
            if not copy.exists():
                write_atomically(copy, _lean_copy(Path(matplotlib.get_data_path(), "fonts", "ttf", name)))
            entry = font_manager.ttfFontProperty(font_manager.get_font(str(copy)))
        except (OSError, RuntimeError):  # the cache is full or damaged
            return (USUAL,)
        font_manager.fontManager.ttflist.append(replace(entry, name=LEAN))
    return LEAN, USUAL


def _lacked_by(path: str, letters: frozenset[str]) -> frozenset[str]:
    try:
        font = font_manager.get_font(path)
    except (OSError, RuntimeError):  # it is gone, or holds only pictures
        return letters
    return frozenset(letter for letter in letters if not font.get_char_index(ord(letter)))


@functools.cache
def _further_families(families: tuple[str, ...], letters: frozenset[str]) -> tuple[str, ...]:
    """Installed fonts for the letters that these families lack. As it is cached, it warns only once."""
    for family in families:
        path = font_manager.findfont(font_manager.FontProperties(family=[family]))
        letters = _lacked_by(path, letters)
    found = []
    for font in font_manager.fontManager.ttflist:
        is_plain = font.style == "normal" and font.weight == 400 and not font.name.startswith("Last Resort")
        if letters and is_plain and (rest := _lacked_by(font.fname, letters)) != letters:
            found.append(font.name)
            letters = rest
    if letters:
        _warn("".join(sorted(letters)))
    return tuple(found)


@functools.cache
def _warn(letters: str) -> None:
    warnings.warn(
        f"No installed font has the letters {letters}, so figures show boxes in their place. Install one,"
        f" such as Noto Sans CJK, and delete Matplotlib's list of fonts in {matplotlib.get_cachedir()}.",
        stacklevel=1,
    )


def cover(figure: Figure) -> None:
    """Give a figure's texts, and those made later in this `rc_context`, fonts that have all its letters."""
    texts = figure.findobj(Text)
    labels = [label for ax in figure.axes for label in ax.get_legend_handles_labels()[1]]
    words = "".join([*labels, *(text.get_text() for text in texts)])
    letters = frozenset(letter for letter in words if not letter.isascii() and letter.isprintable())
    families = tuple(matplotlib.rcParams["font.family"])
    if further := _further_families(families, letters):
        matplotlib.rcParams["font.family"] = [*families, *further]
        for text in texts:
            text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *further])))


@contextlib.contextmanager
def without_glyph_warnings() -> Iterator[None]:
    """Matplotlib warns of each letter at each drawing; `cover` has said it once."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from")
        yield
