from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import spanwise
from spanwise import SpanwiseError
from spanwise.deck.totals import poor_share_interval
from spanwise.reports.text.accuracy import verdict
from spanwise.reports.text.condition import columns
from spanwise.units import UNITS
from spanwise.workflows.forecasts.forecasting import network_outlook
from spanwise.workflows.snapshot import open_store
from spanwise_data.decks import DamageLaw, simulate_damage, typical_spans
from tests.samples import markov_rows, nbi_scale_rows


@pytest.fixture
def counts():
    rng = np.random.default_rng(3)
    rows = simulate_damage(typical_spans(200, rng), np.arange(2005.0, 2021, 5), DamageLaw(), rng)
    return rows.drop(columns="frailty")


def test_counts_without_ratings_still_give_an_expected_count(store, load, counts):
    load(counts.drop(columns="rating"))
    table = spanwise.forecast(store, 2030)
    assert (
        table["expected_damage_count"] > counts.groupby("bridge_id")["damage_count"].last().array
    ).all()
    assert (
        table["expected_damage_count"]
        .between(table["damage_count_low"], table["damage_count_high"])
        .all()
    )
    assert table["p_poor"].isna().all()
    assert "Listed by expected damage" in spanwise.rank(store).table["reason"][0]


def test_only_the_default_model_listens_to_a_spans_own_count(store, load, counts):
    twins = counts.head(8).assign(year_built=1970, deck_area_m2=300.0, salt=0)
    twins["damage_count"] = [2, 3, 4, 5, 20, 30, 40, 50]
    load(pd.concat([twins, counts.iloc[8:]]), scale="span5")
    paper, best = (spanwise.forecast(store, 2030, model)["p_poor"] for model in ("paper", "best"))
    assert paper[0] == pytest.approx(paper[1])
    assert best[0] < paper[0] < best[1]


def test_a_renewal_restarts_the_count_and_the_age(store, load, counts):
    load(counts, "bridge_id,work_date,action\nSIM-00000,2022,deck renewal\n", scale="span5")
    renewed = spanwise.forecast(store, 2027).iloc[0]
    first = counts.iloc[0]
    expected = DamageLaw().mean_count(first["deck_area_m2"], first["salt"], 5.0)
    assert renewed["expected_damage_count"] == pytest.approx(expected, rel=0.35)


def test_one_mistyped_count_is_named_and_leaves_the_other_forecasts_alone(store, load, counts):
    load(counts, scale="span5")
    before = spanwise.forecast(store, 2035)["p_poor"][1:].sum()
    load(counts.iloc[[3]].assign(damage_count=9999))
    assert spanwise.forecast(store, 2035)["p_poor"][1:].sum() == pytest.approx(before, rel=0.02)
    assert "SIM-00000 in 2020 (9,999)" in spanwise.fit(store).warnings[0]


def test_the_papers_model_says_that_it_needs_counts(store, load):
    load(nbi_scale_rows(40))
    with pytest.raises(SpanwiseError, match="needs a damage_count column"):
        spanwise.forecast(store, 2030, "paper")


def test_intervals_narrow_with_more_data(tmp_path, write):
    def width(decks):
        store = tmp_path / f"{decks}.duckdb"
        spanwise.import_files(store, [write(nbi_scale_rows(decks))], scale="nbi")
        table = spanwise.forecast(store, 2035)
        return (table["p_poor_high"] - table["p_poor_low"]).mean()

    assert width(1000) < width(40) / 2


def test_a_baseline_that_clearly_wins_is_named_and_used(store, load):
    rows = markov_rows(600, np.array([9.0, 16, 24, 30]), visits=8)
    frozen = (
        rows["rating"].where(rows["inspection_date"] <= 2012).groupby(rows["bridge_id"]).ffill()
    )
    load(rows.assign(rating=frozen.astype(int)), scale="span5")
    assert "clearly did better" in verdict(spanwise.backtest(store))
    report = spanwise.fit(store)
    assert report.model == "nothing changes"
    assert "is used instead" in report.warnings[0]
    # Within ten years of the inspection it is all but frozen. After that the bound takes over.
    last_seen = rows.groupby("bridge_id")["inspection_date"].max()
    table = spanwise.forecast(store, 2035).query("p_poor < 0.9").set_index("bridge_id")
    recent = last_seen[table.index] >= 2026
    assert 0 < table["p_poor"][recent].min() <= table["p_poor"][recent].max() < 0.05
    assert table["p_poor"][~recent].max() > 0.15


def test_one_round_of_inspections_cannot_be_backtested(store, load):
    load("bridge_id,inspection_date,rating\nA,2020,7\n")
    with pytest.raises(SpanwiseError, match="earlier round"):
        spanwise.backtest(store)


@pytest.mark.parametrize(
    ("pattern", "cutoff"), [("panels/massachusetts*", 2010), ("nbi/MD*", 2007)]
)
def test_on_real_decks_ours_beats_both_baselines_and_is_near_the_observed(
    real_data, store, pattern, cutoff
):
    spanwise.import_files(store, sorted(real_data.glob(pattern)))
    test = spanwise.backtest(store, cutoff)
    ours, *baselines = test.ratings
    assert len(baselines) == (2 if cutoff == 2010 else 1)  # one round gives no Markov chain
    assert all(ours.rps < baseline.rps for baseline in baselines)
    assert 1 / 1.6 < ours.newly_poor_predicted / test.newly_poor < 1.6


def test_network_totals_carry_the_interval_of_the_model_that_forecast_them(store, load):
    rows = nbi_scale_rows(600)
    last = rows.groupby("bridge_id").tail(1)
    known = (last["rating"] <= 4).mean()
    for given, model in ((last, "one rating each"), (rows, "repeated ratings")):
        load(given, scale="nbi")
        assert spanwise.fit(store).model == model
        condition = spanwise.condition(store)
        forecast, outlook = condition.forecast, network_outlook(open_store(store), 10)
        low, high = poor_share_interval(known, forecast["poor_by_count"], model, len(last))
        assert known < low[-1] < forecast["poor_by_count"].iloc[-1] < high[-1]
        np.testing.assert_allclose(
            forecast[["poor_by_count_low", "poor_by_count_high"]].T, [low, high]
        )
        np.testing.assert_allclose(
            [outlook.poor_low[:11], outlook.poor_high[:11]], [low, high], 1e-5
        )
        assert (
            columns(condition, UNITS["metric"])["90% interval"][0]
            == f"{low[-1]:.1%}–{high[-1]:.1%}"
        )
        assert condition.table["poor_high"].iloc[11] == pytest.approx(high[-1])


def test_the_back_test_says_whether_its_interval_held(store, load):
    load(nbi_scale_rows(1500), scale="nbi")
    test = spanwise.backtest(store)
    ours = test.ratings[0]
    assert 0 < ours.newly_poor_low < test.newly_poor < ours.newly_poor_high
    assert "which holds what happened" in verdict(test)
    assert "which missed what happened" in verdict(replace(test, newly_poor=10 * test.newly_poor))
