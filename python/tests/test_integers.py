"""Integer and semi-continuous variables."""
import itertools
import json
import pickle
from fractions import Fraction
from pathlib import Path

import matplotlib
import numpy as np
import pytest
import scipy.optimize
import setopt

matplotlib.use("Agg")
DEPOTS = Path(__file__).resolve().parents[2] / "examples/problems/depots.lp"


def plant(exact=False):
    """The point (0, 3), and the segment from (1, 4) to (5, 0), which that point dominates up to (2, 3)."""
    model = setopt.Model(exact=exact)
    on, run = model.decision("on", kind="binary"), model.auxiliary("run", (0, None))
    model.require("use", run <= 4 * on)
    model.minimize("cost", on + run)
    model.minimize("dirt", 3 + on - run)
    return model


def segments(ax):
    return [line.get_xydata().tolist() for line in ax.lines if line.get_linestyle() != "None"]


@pytest.mark.parametrize("seed", range(4))
def test_integrality_means_what_it_does_in_scipy(seed):
    dice = np.random.default_rng(seed)
    cost, A, b = dice.integers(-9, 4, 8), dice.integers(1, 9, (3, 8)), dice.integers(40, 60, 3)
    integrality = dice.permutation([0, 1, 2, 3] * 2)
    lower = np.where(integrality >= 2, 3, 0)
    problem = setopt.VectorProblem([cost], A, b, bounds=[(low, 5) for low in lower], integrality=integrality)
    theirs = scipy.optimize.milp(cost, integrality=integrality, bounds=scipy.optimize.Bounds(lower, 5),
                                 constraints=scipy.optimize.LinearConstraint(A, ub=b), options={"mip_rel_gap": 0})
    assert setopt.solve(problem).image.vertices.tolist() == [[pytest.approx(theirs.fun)]]


def test_a_front_of_points_and_its_convex_hull():
    P, weights = np.array([[5, 1, 3, 2], [1, 5, 2, 2], [1, 2, 3, 1]]), [2, 3, 2, 1]
    problem = setopt.VectorProblem(P, [weights], [5], bounds=(0, 1), integrality=True, sense="max")
    reached = {tuple(P @ x) for x in itertools.product([0, 1], repeat=4) if np.dot(weights, x) <= 5}
    best = {y for y in reached if not any(z != y and min(np.subtract(z, y)) >= 0 for z in reached)}
    result = setopt.solve(problem)
    assert {tuple(piece.vertices[0]) for piece in result.front} == best and result.statistics.milps > 0
    frame = result.to_frame()
    assert list(frame.columns) == ["y1", "y2", "y3", "x1", "x2", "x3", "x4"] and len(frame) == len(best)
    assert (frame.values[:, 3:] @ P.T == frame.values[:, :3]).all()
    hull = setopt.solve(problem, supported=True)
    assert hull.front is None and hull.image == result.image
    for own in (result, hull):
        ax = own.plot()
        ax.figure.canvas.draw()
        assert segments(ax) == [] and len(ax.collections) == 0


@pytest.mark.parametrize("exact", [False, True])
def test_a_mixed_front_has_segments_and_open_ends(exact):
    problem = plant(exact).vector_problem()
    assert list(problem.integrality) == [1, 0, 0] and list(problem.columns[0]) == [0, 1]
    result = pickle.loads(pickle.dumps(setopt.solve(problem)))
    assert [piece.vertices.tolist() for piece in result.front] == [[[0, 3]], [[2, 3], [5, 0]]]
    assert isinstance(result.front[1].vertices[0, 0], Fraction) == exact
    assert result.to_frame().values.tolist() == [[0, 3, 0, 0, 0, False], [2, 3, 1, 1, 1, True], [5, 0, 1, 4, 1, False]]
    assert json.loads(result.to_json())["front"][1]["dominated"] == [True, False]
    assert segments(result.plot(label="front", color="red")) == [[[2, 3], [5, 0]]]
    assert setopt.verify(problem, result) and "</svg>" in result._repr_svg_()


def test_a_file_keeps_its_kinds_unless_it_is_relaxed():
    problem = setopt.read(DEPOTS, decisions="open*")
    assert problem.relaxation.integrality.sum() == problem.converted(True).relaxation.integrality.sum() == 3
    result = setopt.solve(problem)
    assert [list(piece.points[0]) for piece in result.front[:3]] == [[0, 0, 1], [1, 0, 0], [0, 1, 1]]
    assert len(result.plot().patches) == len(result.minimizers)
    with pytest.warns(UserWarning, match="integrality is dropped"):
        relaxed = setopt.read(DEPOTS, relax=True)
    assert relaxed.is_continuous and setopt.solve(relaxed).front is None


@pytest.mark.parametrize("integrality, cause", [(4, "must hold 0"), ([0.5, 1], "must hold 0"), ([1, 1, 1], "shape")])
def test_a_wrong_integrality_or_kind_is_refused(integrality, cause):
    with pytest.raises(setopt.InputError, match=f"integrality.*{cause}"):
        setopt.VectorProblem(np.eye(2), integrality=integrality)
    with pytest.raises(setopt.InputError, match="kind must be one of"):
        setopt.Model().decision("x", kind=integrality)
