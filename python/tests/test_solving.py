"""The installed package."""
import copy
import dataclasses
import json
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from fractions import Fraction
from pathlib import Path

import matplotlib
import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
import setopt

matplotlib.use("Agg")
ROOT = Path(__file__).resolve().parents[2]
POWER_PLANTS = ROOT / "examples/problems/power-plants.slp"


def packing(objectives, rows, columns, **more):
    dice = np.random.default_rng(1)
    return setopt.VectorProblem(dice.integers(1, 100, (objectives, columns)), dice.integers(1, 100, (rows, columns)),
                                np.full(rows, 1000), sense="max", **more)


def test_the_power_plants():
    problem = setopt.read(POWER_PLANTS)
    result = setopt.solve(problem)
    assert result.status == "solved" and result.image.vertices.shape == (8, 2) and result.accuracy <= 1e-9
    assert all(vertex in result.minimizers[k].value for vertex, k in zip(result.image.vertices, result.reached_by))
    assert setopt.verify(problem, result)
    evaluation = setopt.evaluate(problem, [33.6, 0, 41, 15.4])
    assert not evaluation.is_minimizer and evaluation.value <= evaluation.better.value
    assert [1050, 12] in setopt.choose(problem, [[1050, 12]]).minimizers[0].value
    assert setopt.choose(problem, [[0, 0]]).status == "infeasible"
    worse = dataclasses.replace(result, minimizers=result.minimizers[1:], proven=result.proven[1:], reached_by=[])
    assert setopt.verify(problem, worse).refuted == "attainment"


def test_a_minimality_gap():
    problem = setopt.read(POWER_PLANTS)
    result = setopt.solve(problem, minimality_gap=0.1)
    assert 0 < result.minimality_gap == max(result.minimality_gaps) <= 0.1
    assert json.loads(result.to_json())["minimality_gap"] == result.minimality_gap
    assert setopt.verify(problem, result) and not setopt.verify(problem, dataclasses.replace(result, minimality_gap=0))
    assert setopt.evaluate(problem, [33.6, 0, 41, 15.4], minimality_gap=0.1).minimality_gap <= 0.1


def test_a_stopped_question_raises_what_it_has():
    problem = setopt.SetProblem(packing(9, 30, 80), [0, 1, 2])
    # The question never ends, and Python has no stop token. So the limit doubles until a part of the image is known.
    for limit in (0.01 * 2**k for k in range(16)):
        with pytest.raises(setopt.Interrupted) as stop:
            setopt.choose(problem, np.zeros((1, 9)), time_limit=limit)
        if isinstance(stop.value, setopt.Unfinished) and stop.value.answer.image is not None:
            break
    part = stop.value.answer
    assert isinstance(stop.value, setopt.Unfinished) and part.status == "stopped"
    assert len(part.minimizers) == 1 and part.proven == [part.minimality_gap == 0] and len(part.image.vertices) > 0


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_matrix, scipy.sparse.csc_array, np.ndarray.tolist])
def test_arrays_mean_what_they_do_in_linprog(form):
    dice = np.random.default_rng(2)
    P, A, E = dice.normal(size=(2, 6)), dice.normal(size=(4, 6)), dice.normal(size=(1, 6))
    constraints = (form(A), np.ones(4), form(E), [0], [(-1, 2)] * 5 + [(None, 3)])
    result = setopt.solve(setopt.VectorProblem(form(P), *constraints))
    assert np.asarray(result.points) @ P.T == pytest.approx(result.image.vertices)
    for w in dice.random((5, 2)):
        assert (result.image.vertices @ w).min() == pytest.approx(scipy.optimize.linprog(w @ P, *constraints).fun)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("arguments", [
    {"bounds": [(1, 2)]}, {"bounds": [[1], [2]]}, {"bounds": np.array([[-1, np.nan], [np.nan, 1], [0, 2]])},
    {"bounds": (-1, np.nan)}, {"bounds": []}, {"bounds": [[]]}, {"bounds": None}, {"b_ub": [[7], [8]]},
    {"b_ub": np.array([[7, 8]])}, {"A_eq": [[1, 0, 1]], "b_eq": 2}, {"A_eq": [[1, 0, 1]], "b_eq": np.array([[2]])},
    {"A_eq": np.empty((0, 3))}, {"b_eq": []}])
def test_each_form_of_an_argument_of_linprog(arguments, exact):
    cost, arguments = [2, -1, 1], {"A_ub": [[1, 2, 1], [-1, 1, 3]], "b_ub": [7, 8], **arguments}
    result = setopt.solve(setopt.VectorProblem([cost], **arguments, exact=exact))
    assert result.image.vertices.tolist() == [[pytest.approx(scipy.optimize.linprog(cost, **arguments).fun)]]


def test_senses_in_an_array_and_the_bounds_of_milp():
    problem = setopt.VectorProblem(np.eye(2), bounds=scipy.optimize.Bounds(1, [2, 3]), sense=np.array(["min", "max"]))
    assert setopt.solve(problem).image.vertices.tolist() == [[1, 3]]


def test_exact_solves_take_and_give_fractions():
    huge = Fraction(10**5000 + 1, 3)
    result = setopt.solve(setopt.VectorProblem([[1, 0], [0, 0.1]], [[-1, -1]], [-huge]))
    assert result.image.vertices.tolist() == [[0, huge / 10], [huge, 0]] and result.points[1].tolist() == [huge, 0]
    assert all(isinstance(entry, Fraction) for entry in result.image.facets.flat)
    exact = setopt.solve(setopt.read(POWER_PLANTS), exact=True)
    assert exact.image == setopt.solve(setopt.read(POWER_PLANTS, exact=True)).image and setopt.verify(exact.problem,
                                                                                                      exact)


@pytest.mark.parametrize("exact", [False, True])
def test_the_model_builder_with_constants_and_mixed_senses(exact):
    model = setopt.Model(exact=exact)
    built, used = model.decision("built", (0, 10)), model.auxiliary("used", (0, None))
    model.require("capacity", sum([used] * 5000) / 5000 <= np.float64(1) * built)
    model.minimize("cost", 3 * built + used + 5)
    model.maximize("supply", used)
    frame = setopt.solve(model.vector_problem()).to_frame()
    assert list(frame.columns) == ["cost", "supply", "built", "used"]
    assert frame.to_numpy(float) == pytest.approx(np.array([[5, 0, 0, 0], [45, 10, 10, 10]]))
    result = setopt.solve(model.set_problem())
    assert [model.value(2 * built, minimizer.x) for minimizer in result.minimizers] == [0, 20]
    assert json.loads(result.to_json())["variables"] == ["built"]
    with pytest.raises(TypeError, match="neither true nor false"):
        model.require("range", 0 <= used <= 1)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda own: pickle.loads(pickle.dumps(own))])
def test_a_model_survives_refusals_and_can_be_copied(duplicate):
    model = setopt.Model()
    x, y = model.auxiliary("x", (1, 2)), model.decision("y", (3, 4))
    model.maximize("gain", x + y + 1)
    for call, cause in ((lambda: model.decision("x"), "x"), (lambda: model.minimize("gain", x), "gain"),
                        (lambda: model.require("c", x <= setopt.Model().decision("z")), "'z' of another model"),
                        (lambda: model.value(x, [3]), "x.* does not fix"),
                        (lambda: model.value(x, [1, 2, 3]), "x has 3"),
                        (lambda: setopt.Model().vector_problem(), "no objective")):
        with pytest.raises(setopt.InputError, match=cause):
            call()
    twin, twin_x = duplicate((model, x))
    twin.require("c", twin_x <= 1.5)
    assert [setopt.solve(own.vector_problem()).image.vertices.tolist() for own in (model, twin)] == [[[7]], [[6.5]]]
    assert model.value(x - y, [2, 4]) == -2 and model.set_problem(setopt.Cone.zero(1)).variables == ["y"]


def test_projections_and_polyhedra():
    cube = setopt.VectorProblem([[1, 1, 1]], bounds=(1, 2), variables=["a", "b", "other"])
    square = setopt.project(cube, onto=["a", "b"])
    assert square == setopt.Polyhedron.from_generators([[1, 1], [1, 2], [2, 1], [2, 2]])
    assert (square + square).volume() == 4 and square.largest_ball()[1] == pytest.approx(0.5)
    assert setopt.project(cube, onto=[0, 1], within=Fraction(1, 3), exact=True).volume() == Fraction(1, 2)
    assert (square & setopt.Polyhedron.from_inequalities([[1, 1]], [5])).is_empty


def test_pickles_and_pictures():
    for problem in (setopt.read(POWER_PLANTS), packing(3, 4, 8), packing(2, 4, 8, exact=True)):
        result = setopt.solve(problem)
        twin = pickle.loads(pickle.dumps(result))
        assert np.array_equal(twin.image.facets, result.image.facets) and setopt.verify(twin.problem, twin)
        assert "</svg>" in result._repr_svg_() and "</svg>" in result.image._repr_svg_()
        ax = result.plot()
        ax.figure.canvas.draw()
        assert ax.get_xlabel() == "y1" and ax.get_xlim()[0] < result.image.vertices[:, 0].min()


def test_other_threads_run_and_ctrl_c_keeps_the_partial_result():
    under_way = threading.Event()
    threading.Thread(target=lambda: under_way.wait() and os.kill(os.getpid(), signal.SIGINT), daemon=True).start()
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.warns(RuntimeWarning, match="interrupted"):
        result = setopt.solve(packing(9, 30, 80), progress=lambda progress: progress.vertices > 10 and under_way.set())
    signal.signal(signal.SIGINT, earlier)
    assert result.status == "stopped" and len(result.points) == len(result.image.vertices) > 10
    with pytest.raises(ZeroDivisionError):
        setopt.solve(packing(2, 3, 4), progress=lambda _: 1 / 0)
    with pytest.raises(TimeoutError):
        setopt.project(packing(9, 30, 80), time_limit=0)


@pytest.mark.parametrize("call, kind, name", [
    (lambda: setopt.VectorProblem([1, 2]), ValueError, "P has the shape"),
    (lambda: setopt.VectorProblem([[1, 2], [3]]), ValueError, "rows of P"),
    (lambda: setopt.VectorProblem([[1, "2"]]), TypeError, "P must hold"),
    (lambda: setopt.VectorProblem(np.ones((1, 2), complex)), TypeError, "P must hold"),
    (lambda: setopt.VectorProblem([[1, 2]], [[1, 2, 3]], [1]), ValueError, "A_ub has the shape"),
    (lambda: setopt.VectorProblem([[1, 2]], scipy.sparse.csr_matrix([[1, np.nan]]), [1]), ValueError, "A_ub holds nan"),
    (lambda: setopt.VectorProblem([[1, 2]], A_eq=[[1, 2]], b_eq=[1, 2]), ValueError, "b_eq has the shape"),
    (lambda: setopt.VectorProblem([[1, 2]], [[1, 2]]), ValueError, "b_ub"),
    (lambda: setopt.VectorProblem([[1, 2]], bounds=[(0, 1)] * 3), ValueError, "bounds must be one pair"),
    (lambda: setopt.VectorProblem([[1, 2]], np.eye(2), 1), ValueError, "b_ub has the shape"),
    (lambda: setopt.Model().decision("x", (0, np.nan)), ValueError, "bounds of 'x' holds nan"),
    (lambda: setopt.VectorProblem([[1, 2]], sense="least"), ValueError, "sense"),
    (lambda: setopt.VectorProblem([[1, 2]], cone=setopt.Cone.zero(3)), ValueError, "cone has the shape"),
    (lambda: setopt.SetProblem(packing(2, 2, 2), [2]), ValueError, "decisions has the index"),
    (lambda: setopt.SetProblem(packing(2, 2, 2), [0.5]), TypeError, "decisions must"),
    (lambda: setopt.solve("model.lp"), TypeError, "problem must"),
    (lambda: setopt.solve(packing(2, 2, 2), epsilon=-1), ValueError, "epsilon"),
    (lambda: setopt.solve(packing(2, 2, 2), threads="two"), TypeError, "threads"),
    (lambda: setopt.solve(packing(2, 2, 2), log="solve.log"), TypeError, "log must"),
    (lambda: setopt.solve(packing(2, 2, 2), epsilom=1), TypeError, "epsilom"),
    (lambda: setopt.evaluate(setopt.read(POWER_PLANTS), [1]), ValueError, "x has the shape"),
    (lambda: setopt.read(ROOT / "LICENSE"), setopt.InputError, "LICENSE"),
    (lambda: setopt.read("absent.lp"), FileNotFoundError, "absent.lp"),
])
def test_an_error_names_its_argument(call, kind, name):
    with pytest.raises(kind, match=name):
        call()


def test_the_manual():
    snippets = re.findall(r"^```python\n(.*?)^```$", (ROOT / "docs/python.md").read_text(), re.MULTILINE | re.DOTALL)
    assert len(snippets) > 3
    subprocess.run([sys.executable, "-c", "\n".join(snippets)], cwd=ROOT, check=True,
                   env={**os.environ, "MPLBACKEND": "Agg"})
