"""The check of hand-written findings can fail, and says where."""

import nbformat
import pytest
from findings import Prose, sci
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook


@pytest.fixture
def prose_of(tmp_path):
    def make(*cells):
        cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        nbformat.write(new_notebook(cells=cells), tmp_path / "paper.ipynb")
        return Prose("paper", tmp_path)

    return make


def test_names_equations_and_background_need_no_check(prose_of):
    background = new_markdown_cell("It has 20 sources.", metadata={"tags": ["background"]})
    prose = prose_of(
        "1. On f12 at D = 30 and 60 ([Tables 3-7](a1.md#2), Eq. 8), **73 of\n84** reproduce. $$x^2$$",
        background,
    )
    prose.says("73 of 84 reproduce")
    prose.verify()


@pytest.mark.parametrize("computed", ["74 of 84 means", "3 of 84 means", "Of these, 73 of 8"])
def test_a_changed_number_shows_the_sentence_to_update(prose_of, computed):
    prose = prose_of("# Title", "It is fast. Of these, 73 of 84 means reproduce. So it holds.")
    prose.says(computed)
    with pytest.raises(
        AssertionError, match=f"cell 1 says:  Of these, 73 of 84 means reproduce.\n.*{computed}"
    ):
        prose.verify()


def test_words_that_no_longer_hold_fail(prose_of):
    prose = prose_of("It ranks first.")
    prose.says("It ranks first", holds=False)
    with pytest.raises(AssertionError, match="do not show:  It ranks first"):
        prose.verify()


@pytest.mark.parametrize(
    "cell",
    [
        "It ends at 4e-16.",
        "It ends at $10^{-16}$.",
        "It wins on Seven functions.",
        "It needs twice as long.",
        "In Table 3, 12% miss.",
        new_code_cell('folds(rep, Fold("Table 9", "It wins on 12.", rep.table(9)))'),
    ],
)
def test_a_number_cannot_go_unchecked(prose_of, cell):
    with pytest.raises(AssertionError, match="cell 0 has a number that nothing checks"):
        prose_of(cell).verify()


def test_small_numbers_are_written_without_padding():
    assert (sci(4.3e-16), sci(1.26e-5, 2)) == ("4e-16", "1.3e-5")
