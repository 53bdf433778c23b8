import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import spanwise
from spanwise.cli.main import main
from spanwise.errors import SpanwiseError
from spanwise.seismic.hazard.curves import Hazard
from spanwise.seismic.pier.fragility import Sampler, simulate
from spanwise.seismic.pier.model import build_pier
from spanwise.workflows.snapshot import open_store
from spanwise.workflows.studies.fragility import analyse_fragility
from spanwise.workflows.studies.fragility_evidence import saved_piers
from spanwise_data.pier_examples import example_pier
from tests.dashboard.test_pages import opened

LOGNORMAL = {
    "variables": [
        {"name": "strength", "distribution": "lognormal", "log_mean": np.log(800), "log_std": 0.4},
        {"name": "demand", "distribution": "lognormal", "log_mean": 0, "log_std": 0.3},
        {"name": "unused", "distribution": "normal", "mean": 0, "std": 1},
    ],
    "limit_intensity": "strength / demand",
}
EXACT = stats.lognorm(0.5, scale=800)
GAL = np.geomspace(20, 20_000, 10)
HAZARD = Hazard("power law", GAL, 1e-3 * (GAL / 400) ** -2)
ANNUAL = 1e-3 * 2**-2 * np.exp((2 * 0.5) ** 2 / 2)
QUANTILES = (np.arange(20_000) + 0.5) / 20_000
BRIDGES = "bridge_id,inspection_date,rating\n007,2020,7\n008,2020,7\n"


def of_one(expression, distribution="normal", **keys):
    variable = {"name": "x", "distribution": distribution, "mean": 0, "std": 1}
    return {"variables": [variable], "limit_intensity": expression, **keys}


def test_the_curve_and_the_probabilities_match_the_lognormal_closed_form():
    chances = [0.9, 0.5, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5]
    study = analyse_fragility(LOGNORMAL, HAZARD, EXACT.ppf(chances))
    assert study.curve["pf"].tolist() == pytest.approx(chances, rel=0.25)
    assert study.annual_pf == pytest.approx(ANNUAL, rel=0.03)
    life = np.mean(1 - (1 - HAZARD.exceedance(EXACT.ppf(QUANTILES))) ** 50)
    assert study.service_life.pf == pytest.approx(life, rel=0.03)
    assert study.fragility.sample.weights.sum() == pytest.approx(1)
    assert study.importance["share"].tolist() == pytest.approx([0.64, 0.36, 0], abs=0.04)
    assert study.warnings == []


@pytest.mark.parametrize("proposal", ["normal", "uniform"])
def test_both_proposals_are_unbiased_and_their_bands_hold_the_truth(proposal):
    problem, sampler = build_pier(LOGNORMAL).problem, Sampler(1000, 4, proposal=proposal)
    runs = [simulate(problem, sampler, np.random.default_rng(seed)) for seed in range(60)]
    found = [run.pf(EXACT.ppf(3e-4)) for run in runs]
    assert np.mean([p.pf for p in found]) == pytest.approx(3e-4, rel=0.15)
    assert np.mean([p.low < 3e-4 < p.high for p in found]) > 0.85
    assert np.median([p.high / p.low for p in found]) < 6


def test_the_papers_sampler_takes_400_calls_and_goes_deeper_only_when_asked():
    assert analyse_fragility(LOGNORMAL, method="paper").calls == pytest.approx(400, abs=15)
    assert analyse_fragility(LOGNORMAL, at=[EXACT.ppf(1e-7)], method="paper").calls > 500


def test_the_portal_pier_agrees_with_30000_plain_samples():
    pier, at = example_pier("portal-case1"), [540, 600, 750]
    ours, plain = (
        analyse_fragility(pier, at=at, method=method, seed=seed, samples=samples).curve
        for method, seed, samples in (("best", 1, 3000), ("monte-carlo", 2, None))
    )
    assert ((ours["pf_low"] < plain["pf_high"]) & (plain["pf_low"] < ours["pf_high"])).all()
    assert 0 < plain["pf"][0] < 0.005


@pytest.mark.parametrize("seed", range(3))
def test_a_cliff_that_downhill_does_not_lead_to_is_found(seed):
    pier = LOGNORMAL | {"limit_intensity": "where(unused > 4.1, 20, strength / demand)"}
    at = np.array([30, EXACT.ppf(3e-5), EXACT.ppf(1e-3)])
    study = analyse_fragility(pier, at=at, seed=seed, samples=20_000)
    assert study.curve["pf"].to_numpy() == pytest.approx(stats.norm.sf(4.1) + EXACT.cdf(at), 0.3)


def test_two_defects_that_act_only_together_are_found():
    second = {"name": "other", "distribution": "normal", "mean": 0, "std": 1}
    limit = "where(min(unused, other) > 2.7, 20, strength / demand)"
    pier = {"variables": [*LOGNORMAL["variables"], second], "limit_intensity": limit}
    study = analyse_fragility(pier, at=[30], samples=20_000)
    assert study.curve["pf"].iloc[0] == pytest.approx(stats.norm.sf(2.7) ** 2, 0.35)


def test_an_export_of_another_measure_is_warned_of_or_refused(write):
    top = "# investigation_time=50, imt='SA(1.0)'\nlon,lat,poe-0.1,poe-1.0\n"
    export = write(top + "139,35,0.5,0.01\n", "hazard.csv")
    study = analyse_fragility(LOGNORMAL, hazard=export, samples=500)
    assert any("must be the same measure" in warning for warning in study.warnings)
    with pytest.raises(SpanwiseError, match="no hazard curve for a period of 0 s"):
        analyse_fragility(LOGNORMAL | {"hazard_period_s": 0}, hazard=export)


def test_ageing_matches_the_closed_form_and_a_weak_pier_stays_weak():
    pier = LOGNORMAL | {"limit_intensity": "strength / demand * exp(-t / 100)", "age_years": 10}
    study = analyse_fragility(pier, HAZARD, [400], samples=10_000)
    ages = np.arange(10, 61, 10)
    assert study.by_age["annual_pf"].to_numpy() == pytest.approx(ANNUAL * np.exp(ages / 50), 0.04)
    assert study.curve_by_age.iloc[0].to_numpy() == pytest.approx(
        EXACT.cdf(400 * np.exp(ages / 100)), rel=0.08
    )
    limits = np.outer(EXACT.ppf(QUANTILES), np.exp(-np.arange(10.5, 60) / 100))
    life = np.mean(1 - np.prod(1 - HAZARD.exceedance(limits), axis=1))
    assert study.service_life.pf == pytest.approx(life, rel=0.03)


def test_a_pier_that_is_gone_before_its_life_ends_is_certain_to_fail():
    study = analyse_fragility(of_one("500 + 10 * x - 20 * t", age_years=0), HAZARD, samples=500)
    assert study.service_life.pf == pytest.approx(1)
    assert study.by_age["pf_without_shaking"].tolist() == pytest.approx([0, 0, 0, 1, 1, 1])


@pytest.mark.parametrize(
    ("pier", "gal", "pf", "warning"),
    [
        (of_one("500 + 0 * x"), 499, 0, "No sample failed at 499 gal"),
        (of_one("500 + 10 * x", "uniform"), 480, 0, "No sample failed"),
        (of_one("where(x < -3, 100, 500)"), 100, stats.norm.cdf(-3), None),
        (of_one("500 + 200 * x"), 0, stats.norm.cdf(-2.5), "no shaking at all"),
        (of_one("300 * sqrt(x + 3)"), 300, stats.norm.cdf(-2), "undefined"),
        (of_one("500 + x", colour="red"), 500, 0.5, "not used: colour"),
        (of_one("50000 + x"), 50_000, 0.5, "stops short: it ends at 20,000 gal"),
    ],
)
def test_awkward_limits_give_the_right_value_and_say_what_is_odd(pier, gal, pf, warning):
    study = analyse_fragility(pier, HAZARD, [gal])
    assert study.curve["pf"][0] == pytest.approx(pf, rel=0.25)
    assert study.curve["pf_high"][0] > pf
    assert warning in " ".join(study.warnings) if warning else not study.warnings


def test_a_pier_that_fails_unshaken_is_refused():
    with pytest.raises(SpanwiseError, match="no shaking"):
        analyse_fragility(of_one("x - 5"))


def command(capsys, *words):
    status = main(["seismic", "fragility", *map(str, words)])
    return status, *capsys.readouterr()


def test_the_command_repeats_exactly_and_its_result_enters_the_ranking(
    capsys, write, load, store, tmp_path
):
    load(BRIDGES, scale="nbi")
    curve = pd.DataFrame({"intensity_gal": GAL, "annual_exceedance": HAZARD.annual_exceedance})
    words = write(json.dumps(LOGNORMAL), "pier.json"), "--hazard", write(curve), "--at", "800,200"
    saving = "--store", store, "--bridge", "008", "--out", tmp_path / "curve.csv"
    first, again, other = (
        json.loads(command(capsys, *words, "--json", *more)[1])
        for more in (saving, (), ("--seed", 1))
    )
    assert first == again != other
    assert [row["intensity_gal"] for row in first["fragility"]] == [800, 200]
    assert pd.read_csv(tmp_path / "curve.csv")["pf"][0] == pytest.approx(0.5, abs=0.01)
    assert first["annual_pf"] == pytest.approx(ANNUAL, rel=0.03)
    ranked = spanwise.rank(store).table.set_index("bridge_id")["seismic_annual_pf"]
    assert ranked["008"] == first["annual_pf"] and np.isnan(ranked["007"])
    assert analyse_fragility(*saved_piers(open_store(store))["008"]).annual_pf == first["annual_pf"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["portal", "--at", "lots"], "--at takes"),
        (["portal", "--at", "nan"], "0 or more"),
        (["portal", "--samples", "5"], "from 100"),
        (["portal", "--bridge", "007"], "needs a hazard curve"),
        (["missing.json"], "cannot be read"),
    ],
)
def test_a_mistake_exits_with_2_and_its_cause(capsys, words, cause):
    status, out, error = command(capsys, *words, "--json")
    assert (status, out) == (2, "") and cause in error


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def test_the_worked_example_is_one_click_away_and_is_saved_as_assumed(store, load, monkeypatch):
    load(BRIDGES, scale="nbi")
    app = opened(store, monkeypatch, "pier_fragility")
    press(app, "Run the worked example")
    assert len(app.get("plotly_chart")) == 6
    next(box for box in app.selectbox if box.label == "Bridge").select("007").run()
    press(app, "Save to this bridge")
    assert open_store(store).records.assessments.empty
    press(app, "Save it anyway")
    saved = open_store(store).records.assessments.iloc[0]
    assert "assumed" in saved["source"] and 1e-4 < saved["seismic_annual_pf"] < 1e-3


@pytest.mark.parametrize("name", ["portal", "concrete-column"])
def test_the_editor_leaves_an_untouched_pier_as_it_was(store, monkeypatch, name):
    app = opened(store, monkeypatch, "pier_fragility")
    app.selectbox(key="pier choice").select(name).run()
    app.selectbox(key="pier method").select("paper")
    press(app, "Run")
    shown = app.session_state["memory"]["pier study"][name][0]
    pd.testing.assert_frame_equal(shown.curve, analyse_fragility(name, method="paper").curve)
