import json
from pathlib import Path
from xml.etree import ElementTree

import nbclient
import nbformat
import pandas as pd
import pytest

from scancover import InputError, Refused, solve


def test_the_plan_is_a_data_frame_with_the_labels_as_given(triangle, tmp_path):
    result = solve(triangle)
    plan = pd.DataFrame(result.plan())
    assert plan.groupby("label")["turn"].sum().to_dict() == pytest.approx({"=A": 90, "B": 36.869898, "C": 53.130102})
    assert (plan["time"] == result.times[plan["edge"]]).all()
    result.write(tmp_path / "plan.csv")
    written = pd.read_csv(tmp_path / "plan.csv")
    assert (list(written.columns), written["label"][0]) == (list(plan.columns), "'=A")


def test_the_plan_of_a_scenario_has_utc(fleet):
    plan = pd.DataFrame(solve(fleet, solver="greedy").plan())
    seconds = (pd.to_datetime(plan["end_utc"]) - fleet.start).dt.total_seconds()
    assert seconds.to_numpy() == pytest.approx(plan["time"].to_numpy() + 10, abs=0.001)
    assert plan["azimuth"].isna().all()


def test_problems_and_results_draw_themselves(triangle, fleet):
    result = solve(fleet, solver="greedy")
    pictures = [thing._repr_svg_() for thing in (triangle, solve(triangle), fleet, result)] + [result.svg(view=(0, 80))]
    assert len(set(pictures)) == 5
    assert all(ElementTree.fromstring(picture).tag.endswith("svg") for picture in pictures)
    with pytest.raises(InputError, match=r"view is \(0, 100\)"):
        result.svg(view=(0, 100))


def test_the_name_of_a_file_gives_its_format(fleet, tmp_path):
    result = solve(fleet, solver="greedy")

    def written(name, **options):
        result.write(tmp_path / name, **options)
        return (tmp_path / name).read_text(encoding="utf-8")

    assert json.loads(written("a.json"))["value"] == result.value
    assert json.loads(written("a.czml"))[0]["id"] == "document"
    assert "<script" in written("a.HTML")
    assert written("a.ionrc", data_rate=1000).count("a contact") == 2 * result.scanned


def test_a_file_that_cannot_be_written_leaves_nothing(triangle, tmp_path):
    result = solve(triangle)
    for name, error in [("a.png", InputError), ("a.czml", Refused), ("missing/a.json", FileNotFoundError)]:
        with pytest.raises(error):
            result.write(tmp_path / name)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["tour.ipynb", "passes.ipynb"])
def test_an_example_notebook_runs_and_shows_a_picture(name, tmp_path):
    notebook = nbformat.read(Path(__file__).parents[1] / "examples" / name, as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/svg+xml" in output.get("data", {}) for output in outputs)
