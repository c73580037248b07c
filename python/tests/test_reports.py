"""Tables, prices, pictures and messages."""
import pickle
import re
from pathlib import Path

import matplotlib
import numpy as np
import pytest
import setopt
from setopt.errors import reworded

matplotlib.use("Agg")
ROOT = Path(__file__).resolve().parents[2]
ENERGY = ROOT / "examples/problems/energy.lp"


def energy(**more):
    return setopt.read(ENERGY, objectives={"cost": "min", "co2": "min"}, free="co2", **more)


def test_expressions_as_objectives_and_free_rows():
    problem = setopt.read(ENERGY, objectives={"built = 2 capacity* + 1": "min", "co2": "max"})
    assert problem.objectives == ["built", "co2"]
    with pytest.warns(UserWarning, match="free='co2' drops that bound") as caught:
        assert setopt.solve(problem).image.vertices.tolist() == [[1, 20]]
    assert caught[0].filename == __file__
    assert setopt.solve(problem.freed("co2")).image.directions.tolist() != [[0, -1], [1, 0]]
    with pytest.raises(setopt.InputError, match="free: .*'co2'"):
        setopt.read(ENERGY, free="CO")


def test_half_of_a_flux_draws_a_warning(tmp_path):
    path = tmp_path / "flux.lp"
    path.write_text("Maximize\n obj: v\nSubject To\n c: v - v_reverse_0a1b2 <= 1\nEnd\n")
    for call in (lambda: setopt.read(path, decisions="v"), lambda: setopt.read(path, objectives={"v": "max"}),
                 lambda: setopt.projection(setopt.read(path), onto="v")):
        with pytest.warns(UserWarning, match="v_reverse_0a1b2"):
            call()


def test_info():
    summary = setopt.info(energy(decisions="capacity*"), "WINDY")
    assert (summary.rows, summary.free_rows, summary.variables, summary.nonzeros) == (5, 1, 6, 14)
    assert summary.coefficients == (0.25, 1) and summary.objectives == {"cost": (1, 3), "co2": (0.4, 1)}
    assert summary.row_names == ["windy", "engines_windy"] and summary.variable_names == ["gas_windy", "coal_windy"]


def test_no_frame_has_two_columns_of_one_name():
    problem = setopt.VectorProblem([[1, 0, 0], [0, 2, 0]], bounds=(1, 2), objectives=["a", "b"],
                                   variables=["a", "b", "c"])
    frame = setopt.solve(problem).to_frame()
    assert list(frame.columns) == ["a", "b", "b (2)", "c"] and frame.values[0, :3].tolist() == [1, 2, 1]
    assert list(setopt.solve(problem).to_frame("c").columns) == ["a", "b", "c"]
    assert list(setopt.solve(problem, pre_images=False).to_frame().columns) == ["a", "b"]


def test_minimizers_have_the_same_numbers_in_tables_and_pictures():
    result = setopt.solve(setopt.read(ROOT / "examples/problems/power-plants.slp"))
    frame = result.to_frame(numbered=True)
    assert list(frame.minimizer) != sorted(frame.minimizer)
    for *_, x1, x2, x3, x4, number in frame.itertuples():
        assert result.minimizers[number - 1].x.tolist() == [x1, x2, x3, x4]
    texts = result.plot().texts
    assert len(texts) == len(result.minimizers)
    assert all(text.xy in result.minimizers[int(text.get_text()) - 1].value for text in texts)
    for number, first in re.findall(r"minimizer (\d+)\n\w+ = (\S+)", result.to_svg()):
        assert result.minimizers[int(number) - 1].x[0] == pytest.approx(float(first))


@pytest.mark.parametrize("count", [2, 3, 5])
@pytest.mark.parametrize("integrality", [0, 1])
def test_a_picture_has_a_title_and_labels(count, integrality):
    problem = setopt.VectorProblem(np.eye(count), [np.ones(count)], 1, sense="max", integrality=integrality)
    result = setopt.solve(problem)
    labels = [f"axis {k}" for k in range(count)]
    ax = result.plot(title="Front", labels=labels, label="all")
    ax.figure.canvas.draw()
    shown = ([text.get_text() for text in ax.get_xticklabels()] if count > 3 else
             [getattr(ax, f"get_{axis}label")() for axis in "xyz"[:count]])
    assert ax.get_title() == "Front" and shown == labels and ax.get_legend_handles_labels()[1] == ["all"]
    assert count < 4 or sorted(line.get_ydata().tolist() for line in ax.lines) == sorted(np.eye(count).tolist())
    assert all(text in result.to_svg(title="Front", labels=labels) for text in ["Front", *labels])
    with pytest.raises(setopt.InputError, match="labels has 1 entries"):
        result.plot(labels=["one"])


def test_a_projection_has_names():
    shape = setopt.project(setopt.read(ENERGY), onto=["capacity_wind", "coal = coal*"], within=0.2)
    shape = pickle.loads(pickle.dumps(shape))
    assert shape.status == "solved" and shape.names == list(shape.to_frame().columns) == ["capacity_wind", "coal"]
    assert shape.to_frame().values.tolist() == shape.vertices.tolist() and [0, 20] in shape and [0, 19] in shape
    assert shape.plot().get_ylabel() == "coal" and "capacity_wind" in shape._repr_svg_()
    behind = setopt.project(setopt.read(ENERGY), {"coal": "coal*"}, 0.2, pre_images=True).to_frame()
    assert behind.coal.values == pytest.approx((behind.coal_windy + behind.coal_calm).values)
    assert setopt.project(setopt.VectorProblem([[1, 1]], bounds=(0, 1)), [1, "x1 + x2"]).names == ["x2", "x1 + x2"]
    for onto in ("wind", [0, 0], [9], []):
        with pytest.raises(setopt.InputError, match="onto"):
            setopt.project(setopt.read(ENERGY), onto)


def test_an_infeasible_projection_says_so():
    with pytest.warns(UserWarning, match="infeasible"):
        shape = setopt.project(setopt.VectorProblem(np.eye(2), [[1, 1]], -1), within=0.1)
    assert shape.is_empty and shape.status == "infeasible" and "infeasible" in repr(shape) and shape.to_frame().empty
    with pytest.raises(setopt.InputError, match="infeasible"):
        shape.plot()


@pytest.mark.parametrize("exact", [False, True])
def test_prices_are_in_the_user_s_units(exact):
    """Coal costs 2 and emits 1, and gas costs 5 and emits 0.25."""
    model = setopt.Model(exact=exact)
    coal, gas = model.decision("coal", (0, None)), model.auxiliary("gas", (0, None))
    model.require("demand", coal + gas >= 10)
    model.minimize("cost", 2 * coal + 5 * gas)
    model.maximize("clean", 10 - coal - gas / 4)
    result = setopt.solve(model.vector_problem(), multipliers=True)
    slope, = (own for own in result.trade_offs() if len(own.vertices) == 2)
    assert slope.rates == {"clean": pytest.approx(4)} and slope.multipliers == {"demand": pytest.approx(6)}
    assert result.prices().loc[slope.facet].to_dict() == {
        "vertices": [0, 1], "cost per clean": pytest.approx(4), "cost per row demand": pytest.approx(6)}
    assert pytest.approx(0.25) in list(setopt.solve(model.set_problem()).prices("clean")["clean per cost"])
    with pytest.raises(setopt.InputError, match="integer variables"):
        setopt.solve(setopt.VectorProblem(np.eye(2), integrality=1)).prices()


def test_a_conflict_starts_with_its_telling_row():
    model = setopt.Model()
    run = model.auxiliaries("run", 3)
    for hour, own in enumerate(run):
        model.require(f"demand[{hour}]", own >= 1)
    model.require("co2", sum(run) <= 2)
    model.minimize("cost", run[0])
    lines = setopt.solve(model.vector_problem(), conflict=True).explain_conflict()
    assert lines == ["row co2 <= 2.0", *(f"row demand[{hour}] >= 1.0" for hour in range(3))]


def test_messages_name_arguments_and_no_options_of_the_program(tmp_path):
    with pytest.raises(setopt.InputError, match=r"\(relax=True\)"):
        setopt.solve(setopt.SetProblem(setopt.VectorProblem(np.eye(2), integrality=1), [0]))
    path = tmp_path / "--exact.lp"
    path.write_text("nonsense")
    with pytest.raises(setopt.InputError, match="--exact.lp"):
        setopt.read(path)
    headers = (ROOT / "include").rglob("*.hpp")
    texts = [text for header in headers for text in re.findall(r'"((?:[^"\\\n]|\\.)*)"', header.read_text())]
    assert [text for text in texts if re.search(r"(^|[ (])--[a-z]", reworded(text))] == []
