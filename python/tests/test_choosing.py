"""One answer. The front of energy.lp has the vertices (40, 20), (45, 7.5), (60, 3) and (100, 1)."""
import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import setopt

ENERGY = Path(__file__).resolve().parents[2] / "examples/problems/energy.lp"


def energy(**more):
    return setopt.read(ENERGY, objectives={"cost": "min", "co2": "min"}, free="co2", **more)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("decisions", [None, "capacity*"])
@pytest.mark.parametrize("question, outcome", [
    ({"weights": [1, 2]}, (45, 7.5)), ({"weights": pd.Series({"co2": 5, "cost": 1})}, (60, 3)),
    ({"weights": {"co2": 1}}, (100, 1)), ({"lexicographic": True}, (40, 20)), ({"lexicographic": ["co2"]}, (100, 1)),
    ({"lexicographic": {"cost": setopt.Priority(1, relative=0.5)}}, (60, 3)), ({"limits": {"co2": 6}}, (50, 6)),
    ({"limits": [80, None], "weights": [0, 1]}, (80, 2)), ({"near": {"cost": 74, "co2": 0.1}}, (80, 2))])
def test_each_kind_of_question(question, outcome, decisions, exact):
    problem = energy(decisions=decisions)
    choice = pickle.loads(pickle.dumps(setopt.choose(problem, **question, exact=exact)))
    assert choice.status == "solved" and choice.outcome.astype(float) == pytest.approx(outcome)
    assert choice.to_frame().values.tolist() == [[*choice.outcome, *choice.x]]
    assert energy().P @ np.array(list(choice.point().values()), float) == pytest.approx(outcome)
    assert len(json.loads(choice.to_json())["outcome"]) == 2 and f"cost={outcome[0]}" in repr(choice)


def test_what_cannot_be_reached_gets_the_nearest_that_can():
    problem = energy(decisions="capacity*")
    for choice in (setopt.choose(problem, limits=[74, 0.1]), setopt.choose(problem, {"cost": 74, "co2": 0.1}),
                   setopt.Explorer(problem).choose([[74, 0.1]])):
        assert choice.status == "infeasible" and choice.x is None and "nearest" in repr(choice)
        assert choice.nearest == pytest.approx(np.array([[80, 2]])) and choice.shortfall == pytest.approx(0.1)
        with pytest.raises(setopt.InputError, match="no decisions: its status is 'infeasible'"):
            choice.point()


def test_each_outcome_within_reach_has_a_point():
    reach = np.array([[60, 8], [70, 4]])
    choice = setopt.choose(energy(decisions="capacity*"), reach)
    for row, outcome in enumerate(reach):
        point = np.array(list(choice.point(row).values()))
        assert (energy().P @ point <= outcome + 1e-9).all() and point[:2].tolist() == choice.x.tolist()
    assert "</svg>" in choice._repr_svg_() and "</svg>" in setopt.choose(energy(), reach)._repr_svg_()


def test_a_decision_that_rounding_has_put_outside_the_domain_has_a_point():
    model = setopt.Model()
    size, run = model.decision("size"), model.auxiliary("run", (1, 2))
    model.require("limit", run <= 3 * size)
    model.minimize("cost", size)
    result = setopt.solve(model.set_problem())
    result.minimizers[0].x[0] -= 1e-13
    assert result.point() == {"size": result.minimizers[0].x[0], "run": pytest.approx(1)}


def test_the_priorities_of_a_file(tmp_path):
    path = tmp_path / "ranked.lp"
    path.write_text("Maximize multi-objectives\n a: Priority=1 Weight=1 AbsTol=0 RelTol=0\n x\n"
                    " b: Priority=2 Weight=1 AbsTol=1 RelTol=0\n y\nSubject To\n c: x + y <= 5\nEnd\n")
    with pytest.warns(UserWarning, match="lexicographic"):
        problem = setopt.read(path)
    assert problem.priorities == [setopt.Priority(1), setopt.Priority(2, absolute=1)]
    assert setopt.choose(problem, lexicographic=True, exact=True).outcome.tolist() == [1, 4]
    problem.priorities = [setopt.Priority(), setopt.Priority(weight=2)]
    with pytest.warns(UserWarning, match="weighted sum"):
        assert setopt.choose(problem, limits={"a": 2}).outcome.tolist() == [2, 3]


def test_a_constant_is_no_entry_of_x():
    choice = setopt.choose(setopt.read(ENERGY, objectives={"cost + 5": "min"}), lexicographic=True)
    assert choice.outcome.tolist() == [45] and len(choice.x) == 6
    assert len(json.loads(choice.to_json())["variables"]) == 6


def test_a_decision_by_name_and_from_a_file(tmp_path):
    problem = energy(decisions="capacity*")
    assert setopt.evaluate(problem, {"capacity_gas": 7.5, "capacity_wind": 10}).x.tolist() == [10, 7.5]
    (tmp_path / "x.txt").write_text("capacity_gas 2\ncapacity_wind 3\n")
    assert setopt.read_decision(tmp_path / "x.txt", problem).tolist() == [3, 2]
    result = setopt.solve(problem)
    (tmp_path / "result.json").write_text(result.to_json())
    assert setopt.read_decision(tmp_path / "result.json", problem, 3).tolist() == result.minimizers[2].x.tolist()
    with pytest.raises(setopt.InputError, match="x has no value for the decision 'capacity_gas'"):
        setopt.evaluate(problem, {"capacity_wind": 10})


@pytest.mark.parametrize("question, kind, cause", [
    ({}, TypeError, "choose needs"), ({"weights": [1]}, setopt.InputError, "weights has 1 entries"),
    ({"weights": [1, -1]}, setopt.InputError, "weight"), ({"near": {"CO": 1}}, setopt.InputError, "near: .*'co2'"),
    ({"limits": 5}, TypeError, "limits must be"), ({"near": [1, np.nan]}, setopt.InputError, "near holds nan"),
    ({"weights": [1, 1], "near": [1, 1]}, setopt.InputError, "near"),
    ({"lexicographic": 1}, TypeError, "lexicographic"),
    ({"lexicographic": {"co2": 1}}, TypeError, "lexicographic must be")])
def test_a_wrong_question_names_its_argument(question, kind, cause):
    with pytest.raises(kind, match=cause):
        setopt.choose(energy(), **question)
