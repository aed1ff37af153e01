import functools

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.multitest import multipletests

from paperabc.replication.published import printed, printed_value
from paperabc.reports.stats import ranking
from paperabc.reports.stats.claims import every_claim, place_claim, wins_claim
from paperabc.reports.stats.significance import mark, mark_from_summary, sample_sd, suite_wilcoxon
from paperabc.reports.stats.verdicts import verdict

SPREAD = np.array([-1.0, -1, 0, 1, 1])  # mean 0, SD 1


@pytest.mark.parametrize(
    ("ours", "mean", "sd", "half_unit", "expected"),
    [
        (11.9 + SPREAD, 10, 1, 0.5, "match"),  # the limit is 0.5 + 3·sqrt(1/5 + 1/20) = 2
        (12.1 + SPREAD, 10, 1, 0.5, "worse"),
        (7.9 + SPREAD, 10, 1, 0.5, "better"),
        (11.9 + SPREAD, 10, np.nan, 0.5, "match"),
        (109 + SPREAD, 100, 1, 0.5, "close"),
        (-109 + SPREAD, -100, 1, 0.5, "close"),
        ([1, 1, 1, 1, 1000], 0.01, 0.01, 0.005, "worse"),  # within its wide error, but not typical
        ([0, 0, 0, 0, 1000], 0.01, 0.01, 0.005, "inconclusive"),
        (1e-91 * (10 + SPREAD), 1e-99, 1e-99, 0, "close"),
        (1e-90 * (10 + SPREAD), 1e-99, 1e-99, 0, "worse"),
        (1e-200 * (11 + SPREAD), 1e-199, 1e-200, 0, "match"),
        ([0] * 5, 0, 0, 0, "match"),
        ([1e-13] * 5, 0, 0, 0, "close"),
        ([0] * 5, 1e-11, 0, 0, "better"),
        ([10] * 4, 10, 1, 0.5, "none"),
    ],
)
def test_the_verdict_rule(ours, mean, sd, half_unit, expected):
    assert verdict(np.array(ours, dtype=float), mean, sd, 20, half_unit) == expected


def test_the_sd_of_tiny_errors_does_not_underflow():
    assert sample_sd(1e-200 * SPREAD) == pytest.approx(1e-200, abs=0)


@pytest.mark.parametrize("paired", [False, True])
def test_marks(paired):
    low, zeros = np.arange(10.0), np.zeros(10)
    assert [mark(low, low + 20, paired), mark(low + 20, low, paired), mark(low, low[::-1], paired)] == [
        "+",
        "-",
        "=",
    ]
    assert mark(zeros, zeros, paired) == mark(low, low, paired) == "="


def test_marks_against_a_quoted_mean():
    assert [mark_from_summary(SPREAD, mean, 1, 51) for mean in (9, 0.1, -9)] == ["+", "=", "-"]
    assert [mark_from_summary(np.zeros(5), mean, 0, 51) for mean in (0, 1)] == ["=", "+"]


def test_the_suite_test_gives_the_sound_rows_of_aels_table_10():
    errata = {
        ("OPIABC", 30),
        ("OPIABC", 50),
        ("OPIABC", 100),
        ("ABC", 30),
        ("ABCM", 30),
        ("GABC", 30),
        ("GABC", 100),
    }
    for (base, dim), rows in printed("ael", table=10).groupby(["algorithm", "dim"]):
        ael, plain = (
            printed("ael", algorithm=a, dim=dim, statistic="mean").printed.astype(float)
            for a in (f"AEL+{base}", base)
        )
        test, theirs = suite_wilcoxon(ael, plain), dict(zip(rows.statistic, rows.value, strict=True))
        assert (test[:2] == (theirs["r_plus"], theirs["r_minus"])) == ((base, dim) not in errata)
        if (base, dim) not in errata:
            assert test.p_unadjusted == pytest.approx(theirs["p_unadjusted"], rel=0.2)
    assert suite_wilcoxon(np.zeros(6), np.zeros(6)).p_unadjusted == 1


def printed_ranks(paper, table, dim):
    return printed(paper, table=table, dim=dim, statistic="friedman_rank").set_index("algorithm").value


@pytest.mark.parametrize("table", [6, 11, 16, 20])
@pytest.mark.parametrize("dim", [30, 50])
def test_sdabcs_printed_p_values(table, dim):
    n = 15 if table == 20 else 28
    ranks = (printed_ranks("sdabc", table - 1, dim) * 2 * n).round() / (2 * n)
    ours = ranking.post_hoc(ranks, n, ranks.idxmin())
    for row in printed("sdabc", table=table, dim=dim).itertuples():
        assert ours.loc[row.algorithm, row.statistic] == pytest.approx(min(row.value, 1), abs=1.1e-4)


def test_psabcs_printed_friedman_test_and_p_values():
    ranks = printed_ranks("psabc", 5, 100)
    theirs = [
        printed_value("psabc", table=5, statistic=name) for name in ("friedman_statistic", "friedman_p")
    ]
    assert ranking.friedman(ranks, 13) == pytest.approx(theirs, rel=1e-4)
    ours, errata = (
        ranking.post_hoc(ranks, 13, "PS-ABC"),
        {("ABC", "p_holland"): 4.2508e-05, ("ABC", "p_finner"): 2.8339e-05},
    )
    for row in printed("psabc", table=6).itertuples():
        expected = errata.get((row.algorithm, row.statistic), row.value)
        assert ours.loc[row.algorithm, row.statistic] == pytest.approx(expected, rel=5e-4)


def test_friedman_agrees_with_scipy_and_copes_with_too_little():
    means = pd.DataFrame(np.random.default_rng(0).random((9, 4)))
    assert ranking.friedman(ranking.mean_ranks(means), 9) == pytest.approx(
        tuple(stats.friedmanchisquare(*means.T.to_numpy()))
    )
    assert ranking.friedman(pd.Series([1.0, 2.0]), 9).statistic == 9
    assert np.isnan(ranking.friedman(pd.Series([1.0, 2.0, 3.0]), 1).p)
    assert ranking.critical_difference(4, 14) == pytest.approx(1.25, abs=0.005)  # Demšar 2006


def test_claim_rules():
    assert [wins_claim("", marks, 8, 10).verdict for marks in ("+++++++===", "++++++----", "++--", "")] == [
        "holds",
        "weaker",
        "fails",
        "none",
    ]
    assert [every_claim("", found, "").verdict for found in ([1, 1], [1, 0], [1, 0, 0], [])] == [
        "holds",
        "weaker",
        "fails",
        "none",
    ]
    assert [place_claim("", place, 2).verdict for place in (1, 3, 4, None)] == [
        "holds",
        "weaker",
        "fails",
        "none",
    ]


@pytest.mark.parametrize("p", [[0.04, 0.001, 0.6, 0.03, 0.03], [0.9, 0.7], [0.2]])
def test_holms_correction_is_that_of_statsmodels(p):
    assert ranking.holm(np.array(p)) == pytest.approx(multipletests(p, method="holm")[1])


@pytest.mark.parametrize("runs", [15, 30, 51])
def test_paired_marks_are_those_of_scipys_signed_rank_test(runs):
    rng, marks = np.random.default_rng(runs), []
    for _ in range(200):
        control, rival = rng.normal([[0], [rng.normal(0, 0.6)]], 1, (2, runs)).round(rng.choice([0, 8]))
        gains = (rival - control)[rival != control]
        is_exact = len(set(abs(gains))) == len(gains) <= 25 or len(gains) < 6
        test = functools.partial(stats.wilcoxon, gains, method="exact" if is_exact else "asymptotic")
        sign = "+" if test(alternative="greater").pvalue < 0.5 else "-"
        marks.append(mark(control, rival, paired=True))
        assert marks[-1] == (sign if test().pvalue < 0.05 else "=")
    assert set(marks) == {"+", "=", "-"}
