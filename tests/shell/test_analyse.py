import json

import pandas as pd
from helpers import CASES, run


def test_json_files_and_report_agree(tmp_path):
    done = run("analyse", CASES / "data-region.yaml", "--json", "--set", "analysis.probability=normal", cwd=tmp_path)
    facts, folder = json.loads(done.stdout), tmp_path / "data-region"
    assert facts == json.loads((folder / "analysis.json").read_text())
    assert "design" not in facts or "points" not in facts["design"]
    rows = pd.read_csv(folder / "analysis-samples.csv").query("used == 'no'")
    report = (folder / "analysis.html").read_text(encoding="utf-8")
    assert rows["id"].tolist() == ["S017", "S043", "S078", "S100"]
    assert all(reason in report for reason in rows["reason"])
    assert len(pd.read_csv(folder / "analysis-map.csv")) == facts["analysis"]["map"]["cells"]


def test_a_bare_table_is_enough_and_its_text_stays_text(tmp_path):
    rows = [f"<b>{number}</b>,{10 * number},{number % 3},{5 + number % 4 or ''}" for number in range(12)]
    (tmp_path / "a.csv").write_text("\n".join(["id,x,y,<i>zinc</i>", *rows, "<b>last</b>,,,4"]))
    (tmp_path / "a.yaml").write_text("prior: {data: {file: a.csv}}")
    done = run("analyse", "a.yaml", cwd=tmp_path)
    report = (tmp_path / "a/analysis.html").read_text(encoding="utf-8")
    assert "<b>last</b> (row 14): It has no usable position." in done.stdout
    assert "<b>last" not in report and "<i>zinc" not in report
