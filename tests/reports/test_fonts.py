import re

import matplotlib
import pytest
from matplotlib import font_manager

from paperabc.reports.figures import fonts
from paperabc.reports.figures.plot import panels


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """Matplotlib's cache folder, as a new process would find it."""
    monkeypatch.setattr(matplotlib, "get_cachedir", lambda: str(tmp_path))
    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))
    monkeypatch.setattr(fonts, "default_families", fonts.default_families.__wrapped__)
    return tmp_path


def drawing(words):
    with panels("Title", 1) as (plot, (ax,)):
        ax.set_title(words)
    svg = plot.to_svg()
    shapes = dict(re.findall(r'<path id="(DejaVu[^"]+)" d="([^"]*)"', svg))
    letters = re.findall(r'<use xlink:href="#(DejaVu[^"]+)"([^>]*)>', svg)
    assert letters
    return [(shapes.get(name), place) for name, place in letters], plot._repr_png_()


@pytest.mark.parametrize("words", ["AVAT μCR† 10⁻⁵ ≈ ✓", "Łódź and Москва"])
def test_the_lean_font_draws_what_the_whole_one_does(words):
    lean = drawing(words)
    with matplotlib.rc_context({"font.family": fonts.USUAL}):
        assert drawing(words) == lean


def test_the_lean_font_is_made_once_and_is_small(cache):
    assert fonts.default_families() == (fonts.LEAN, fonts.USUAL)
    made = {path: path.stat().st_mtime_ns for path in cache.iterdir()}
    fonts.default_families()
    assert {path: path.stat().st_mtime_ns for path in cache.iterdir()} == made
    assert len(made) == 2 and all(path.stat().st_size < 100_000 for path in made)


def test_a_damaged_cache_leaves_the_whole_font(cache):
    fonts.default_families()
    for path in cache.iterdir():
        path.write_bytes(b"no font")
    font_manager._get_font.cache_clear()
    assert fonts.default_families() == (fonts.USUAL,)
