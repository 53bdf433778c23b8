import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from streamlit.testing.v1 import AppTest

import spanwise
import spanwise_dashboard
from spanwise.cli.main import main
from spanwise.errors import SpanwiseError
from spanwise.language import catalogue
from spanwise.workflows.snapshot import open_store
from spanwise.workflows.studies.surrogate import assess_girders, fit_surrogate
from spanwise.workflows.studies.surrogate_runs import choose_training, design_runs, load_problem
from spanwise_dashboard.girder_surrogate import tables
from spanwise_dashboard.launch import STORE_VARIABLE
from spanwise_data.girder_examples import GIRDER_EXAMPLES, girder_example

VARIABLES = [
    {"name": "load", "distribution": "normal", "mean": 100, "std": 10},
    {"name": "t", "distribution": "normal", "mean": 10, "std": 0.5},
    {"name": "E", "distribution": "uniform", "lower": 1.9e11, "upper": 2.1e11},
]
PROBLEM = {"variables": VARIABLES, "resistance": {"distribution": "normal", "mean": 220, "std": 12}}
BRIDGE = "bridge_id,inspection_date,rating\nB1,2024,7\n"


def results(runs=30, seed=0):
    return design_runs(PROBLEM, runs, seed=seed).eval("stress = 50 + 2 * load - 10 * t")


@pytest.fixture
def run(store, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(*words):
        status = main(["surrogate", *map(str, words), "--store", str(store), "--json"])
        out, err = capsys.readouterr()
        return json.loads(out) if status == 0 else (status, err)

    return command


def test_a_design_has_one_run_in_each_stratum_and_the_problems_correlation():
    problem = {"variables": VARIABLES, "correlation": [["load", "t", 0.7]], "limit_state": "fe"}
    design = design_runs(problem, 60, seed=1)
    for name, law in (("t", stats.norm(10, 0.5)), ("E", stats.uniform(1.9e11, 2e10))):
        assert sorted((60 * law.cdf(design[name])).astype(int)) == list(range(60))
    assert design["load"].corr(design["t"]) == pytest.approx(0.7, abs=0.05)
    assert design.equals(design_runs(problem, 60, seed=1))


def test_design_fit_predict_and_save_through_the_commands(run, write, load, store):
    load(BRIDGE, scale="nbi")
    problem = write(json.dumps(PROBLEM), "problem.json")
    run("design", problem, "--runs", 30, "--out", "design.csv")
    table = pd.read_csv("design.csv").eval("stress = 50 + 2 * load - 10 * t")
    new = write("id,t,load\n007,10,100\n008,,100\n009,10,300\n")
    flags = ("--problem", problem, "--predict", new, "--out", "out.csv", "--bridge", "B1")
    answer = run(
        "fit", write(table.rename(columns={"t": "t (mm)"})), "--response", "Stress", *flags
    )
    terms = {term["name"]: term["coefficient"] for term in answer["terms"]}
    assert terms == pytest.approx({"constant": 50, "load": 2, "t": -10})
    assert answer["cv_error"] < 1e-6
    assert answer["beta"] == pytest.approx(70 / np.sqrt(12**2 + 20**2 + 5**2), abs=0.01)
    out = pd.read_csv("out.csv", dtype={"id": str})
    assert out["id"].tolist() == ["007", "008", "009"]
    assert out["predicted"].tolist() == pytest.approx([150, np.nan, 550], nan_ok=True)
    assert [text[-2:] for text in answer["warnings"][-2:]] == ["3.", "4."]
    assert spanwise.rank(store).table["beta"].tolist() == pytest.approx([answer["beta"]])


def test_a_working_table_is_sorted_into_inputs_and_the_rest(write):
    table = results(40)
    table.insert(2, "span", 20)
    table.insert(4, "t_m", table["t"] / 1000)
    table.insert(6, "deflection", table["load"] / table["E"] / table["t"] ** 3)
    table = table.assign(moment=table["load"] * table["t"], remarks="").astype(object)
    table.loc[3, ["stress", "remarks"]] = ["", "diverged, 2 tries"]
    table.loc[5, "stress"], table.loc[7, "load"], table.loc[9, "moment"] = "#DIV/0!", "", ""
    training = choose_training(write(table), "stress")
    assert list(training.inputs) == ["load", "t", "E"]
    causes = ["label", "constant", "copy", "response", "response", "text"]
    assert [training.left_out[h] for h in table if h in training.left_out] == causes
    assert (training.failed_rows, training.incomplete_rows) == ([5, 7], [9])
    assert len(training.response) == 37


def test_a_correlated_input_is_not_taken_for_a_response():
    design = design_runs({"variables": VARIABLES, "correlation": [["t", "E", 0.95]]}, 40)
    assert list(choose_training(design.eval("y = load + t"), "y").inputs) == ["load", "t", "E"]


def test_a_column_that_fails_with_the_runs_is_a_result():
    table = results().assign(seconds=np.random.default_rng(0).random(30))
    table.loc[4, ["stress", "seconds"]] = np.nan
    assert choose_training(table, "stress").left_out == {"run": "label", "seconds": "response"}


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        (results(), ["--response", "strain"], 'no column "strain". Its columns are run, load'),
        (results().head(4), [], "at least 5 runs"),
        (results().assign(stress=1), [], "stress is the same in every run"),
        (results().assign(t=["1O.2"] + [10.5] * 29), [], 'row 2, t: "1O.2" is not a number'),
        (results(), ["--predict", "new.csv", "--out", "o.csv"], 'new.csv has no column "t"'),
        (results(), ["--predict", "new.csv"], "go together"),
        (results(), ["--bridge", "B1"], "needs --problem"),
        (results(), ["--method", "ols", "--penalty", 1], "goes with lasso or ridge"),
    ],
)
def test_a_mistake_exits_with_its_cause(run, write, table, flags, message):
    write("load,E\n100,2e11\n", "new.csv")
    status, error = run("fit", write(table), "--response", "stress", *flags)
    assert status == 2
    assert message in error


def test_least_squares_with_too_few_runs_says_so():
    study = fit_surrogate(results(6), "stress", "ols", degree=2)
    assert "10 terms and only 6 runs" in study.warnings[0]


def test_a_failed_run_written_as_zero_is_named():
    table = results()
    table.loc[10, "stress"] = 0
    assert any("predict: 12." in text for text in fit_surrogate(table, "stress").warnings)


def test_the_formula_and_the_engine_give_the_lognormal_closed_form_with_no_false_alarm():
    law = {"distribution": "lognormal", "log_mean": 0}
    variables = [{"name": "a", "log_std": 0.2, **law}, {"name": "b", "log_std": 0.05, **law}]
    problem = {"variables": variables, "resistance": {"log_mean": 1, "log_std": 0.0812}}
    study = fit_surrogate(design_runs(problem, 20).eval("s = a / b"), "s", problem=problem)
    exact, result = 1 / np.sqrt(0.2**2 + 0.05**2 + 0.0812**2), study.reliability
    assert (study.beta, result.lognormal.value) == pytest.approx((exact, exact), rel=0.003)
    assert not result.same_distribution.rejects and not result.lognormality.rejects
    assert not study.warnings  # far beyond the runs, but the fit is exact


def test_what_the_surrogate_cannot_explain_lowers_beta_and_widens_its_interval():
    table = results(60)
    table["stress"] += 25 * stats.norm.ppf(np.random.default_rng(0).permutation(60) / 60 + 1 / 120)
    beta = fit_surrogate(table, "stress", problem=PROBLEM).reliability.beta
    assert beta.low < 70 / np.sqrt(569 + 25**2) < beta.high < 70 / np.sqrt(569)


def test_a_limit_state_may_use_the_response_and_further_variables():
    extra = {"name": "fy", "distribution": "normal", "mean": 440, "std": 24}
    problem = {"variables": [*VARIABLES, extra], "limit_state": "fy - 2 * response"}
    study = fit_surrogate(results(), "stress", problem=problem)
    assert study.beta == pytest.approx(70 / np.sqrt(569), abs=0.01)
    assert study.reliability.lognormal is None
    with pytest.raises(SpanwiseError, match="does not use response"):
        fit_surrogate(results(), "stress", problem=problem | {"limit_state": "fy - load"})


def test_runs_in_other_units_than_the_problems_are_flagged():
    study = fit_surrogate(results().eval("t = t * 0.5"), "stress", problem=PROBLEM)
    assert any("do not cover the problem's range of t" in text for text in study.warnings)


def test_fifty_runs_give_the_direct_beta_and_the_signs_of_the_papers_table_3():
    study = assess_girders("corroded-ends", check_runs=150)
    assert study.beta == pytest.approx(study.direct_beta, rel=0.01)
    signs = {driver.name: driver.sign for driver in study.drivers[:5]}
    assert signs == {"Tw_d": -1, "Tbf_d": -1, "Tst_d": -1, "Cf": 1, "Dc": 1}
    assert study.is_example


@pytest.mark.parametrize("name", GIRDER_EXAMPLES)
def test_an_example_survives_the_editor_and_has_its_japanese(name):
    problem, data = load_problem(name), girder_example(name)
    variables, dimensions = tables.variable_table(problem), tables.dimension_table(problem)
    assert tables.with_tables(problem, variables, dimensions) == data
    variables.loc[0, "description"] = "edited"
    edited = load_problem(tables.with_tables(problem, variables, dimensions[::-1]))
    stresses = [p.girder_stress(p.design(3, 0)) for p in (problem, edited)]
    assert stresses[0] == pytest.approx(stresses[1])
    assert {data["name"], *(v["description"] for v in data["variables"])} <= set(catalogue("ja"))


def test_the_page_runs_its_example_in_one_click_and_saves_it_as_an_example(
    store, load, monkeypatch
):
    load(BRIDGE, scale="nbi")
    monkeypatch.setenv(STORE_VARIABLE, str(store))
    app = AppTest.from_file(str(Path(spanwise_dashboard.__file__).with_name("app.py")))
    app.default_timeout = 180
    app.run().switch_page("girder_surrogate/page.py").run()
    app.button("surrogate worked example").click().run()
    assert not app.exception and not app.error
    assert len(app.get("plotly_chart")) == 5
    next(box for box in app.selectbox if box.label == "Bridge").select("B1").run()
    for label in ("Save to this bridge", "Save it anyway"):
        next(button for button in app.button if button.label == label).click().run()
    [saved] = open_store(store).records.assessments.itertuples()
    assert f"β is {saved.beta:.2f}" in " ".join(caption.value for caption in app.caption).replace(
        "\\", ""
    )
    assert "assumed example values" in saved.source
