import pandas as pd


def test_from_a_hazard_curve_to_screening_and_what_to_assess(answer, run, load, write, tmp_path):
    load("bridge_id,inspection_date,rating,region\nA,2024,8,North\nB,2021,6,South\n", scale="nbi")
    curve = write("intensity_gal,annual_exceedance\n20,0.05\n300,0.002\n3000,0.000002\n")
    attached = answer("seismic", "hazard", curve, "--region", "North")
    assert attached["curves"] == [{"scope": "region", "site": "North", "source": curve.name}]
    out = tmp_path / "screened.csv"
    assert answer("seismic", "screen", "--out", out)["screened"] == 1
    assert pd.read_csv(out)["annual_p_extensive"].notna().tolist() == [True, False]
    assert "A" in [row["bridge_id"] for row in answer("assess-next")["bridges"]]
    checks = {check["check"]: check["bridges"] for check in answer("quality")["checks"]}
    assert checks["missing_area"] == 2
    assert answer("seismic", "hazard", "--remove", "--region", "North")["curves"] == []
    status, _, said = run("seismic", "hazard", "--remove")
    assert status == 2 and "no such hazard curve" in said
