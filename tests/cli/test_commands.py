import pandas as pd
import pytest

from tests.samples import nbi_scale_rows


def test_the_commands_do_the_main_job_with_the_promised_names(answer, write):
    path = write(nbi_scale_rows(60).to_csv(index=False) + "X,never,1990,10,7\n", "decks.csv")
    result = answer("import", path, "--scale", "nbi", "--problems", "problems.csv")
    names = ("rows_read", "rows_imported", "rows_skipped", "bridges", "inspections")
    assert [result[name] for name in names] == [361, 360, 1, 60, 360]
    [problem] = result["problems"]
    assert [problem[key] for key in ("file", "row", "column")] == [
        "decks.csv",
        362,
        "inspection_date",
    ]
    assert pd.read_csv("problems.csv")["content"][0] == "X | never | 1990 | 10 | 7"

    fit = answer("fit")
    assert fit["model"] == "repeated ratings"
    assert fit["log_likelihood"] < 0 < fit["estimates"][0]["standard_error"]

    answer("forecast", "--year", 2035, "--out", "forecast.csv")
    forecast = pd.read_csv("forecast.csv")
    assert list(forecast)[:13] == [
        "bridge_id",
        "span_id",
        *(f"p_{9 - k}" for k in range(10)),
        "p_poor",
    ]
    assert forecast[[f"p_{k}" for k in range(5)]].sum(axis=1).tolist() == pytest.approx(
        forecast["p_poor"].tolist()
    )

    answer("rank", "--as-of", 2030, "--horizon", 5, "--out", "rank.csv")
    ranking = pd.read_csv("rank.csv").set_index("bridge_id")
    assert {"tier", "score", "rating", "beta", "seismic_annual_pf", "reason"} <= set(ranking)
    assert ranking["rank"].tolist() == list(range(1, 61))
    assert ranking["p_poor"].sort_index().tolist() == pytest.approx(forecast["p_poor"].tolist())

    scores = answer("backtest", "--cutoff", 2008)["scores"]
    assert [score["model"] for score in scores] == [
        "spanwise",
        "plain Markov chain",
        "nothing changes",
    ]
    assert answer("export", "--out", "all.csv")["rows"] == 360


def test_decisions_and_undo_work_from_the_command_line(run, answer):
    run("template", "inspections", "--out", "own.xlsx")
    run("import", "own.xlsx")
    assert answer("settings", "discount_rate=0.02")["discount_rate"] == 0.02
    assert answer("settings", "discount_rate=")["discount_rate"] == 0.04
    run("pin", "EXAMPLE-2", "--action", "removal", "--reason", "Unused")
    assert answer("rank")["top"][0]["tier"] == "committed"
    run("unpin", "EXAMPLE-2")
    assert answer("rank")["tiers"] == {"ranked": 2}
    assert "own.xlsx" in run("imports")[1]
    run("undo")
    assert answer("imports") == {"imports": []}


def test_a_seed_repeats_exactly_and_another_moves_only_the_intervals(run, load, tmp_path):
    load(nbi_scale_rows(60), scale="nbi")
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        run("forecast", "--year", 2035, "--seed", seed, "--out", f"{name}.csv")
    a, b, c = (pd.read_csv(tmp_path / f"{name}.csv") for name in "abc")
    assert a.equals(b)
    assert a["p_poor"].equals(c["p_poor"])
    assert not a["p_poor_low"].equals(c["p_poor_low"])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["import", "absent.csv"], "absent.csv cannot be read"),
        (["import", "table1.csv", "--scale", "metric"], "not a scale"),
        (["import", "table1.csv", "--map", "a=b"], "cannot be mapped"),
        (["rank", "--out", "list.doc"], ".csv, .xlsx or .pdf"),
        (["rank", "--out", "nowhere/list.csv"], "cannot be written"),
        (["rank", "--horizon", "0"], "horizon"),
        (["rank", "--as-of", "1950"], "no inspection up to 1950"),
        (["forecast", "--year", "20300", "--out", "f.csv"], "between 1900 and 2200"),
        (["pin", "Z", "--action", "removal", "--reason", "x"], 'no bridge "Z"'),
        (["undo", "7"], "no import number 7"),
        (["serve", "--port", "70000"], "port"),
    ],
)
def test_a_mistake_exits_2_with_a_message_and_leaves_the_store(run, load, store, words, cause):
    load("bridge_id,inspection_date,rating\nA,2020,7\n")
    before = store.read_bytes()
    status, out, err = run(*words)
    assert (status, out) == (2, "")
    assert cause in err
    assert store.read_bytes() == before


def test_a_missing_store_is_named_and_not_created(run, store):
    assert run("rank") == (2, "", f"The store {store} does not exist. Import a file first.\n")
    assert not store.exists()
