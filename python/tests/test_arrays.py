"""Numbers arrive as they were meant, whatever holds them. CI runs all tests under NumPy 1 and NumPy 2."""
import dataclasses
from collections import deque
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import setopt
import sympy

THIRD = Fraction(1, 3)


def unaligned(matrix):
    return np.frombuffer(b"\0" + matrix.tobytes(), offset=1).reshape(matrix.shape)


@pytest.mark.parametrize("form", [
    np.array, np.asfortranarray, unaligned, np.ma.array, pd.DataFrame, lambda a: a.astype(">f8"),
    lambda a: a.astype(np.float32), lambda a: a.astype(np.int8), lambda a: a.repeat(2, axis=1)[:, ::2],
    lambda a: a[::-1].copy()[::-1]])
def test_each_entry_keeps_its_place_in_any_layout(form):
    points = np.array([[1.0, 2, 3], [4, 6, 5]])
    assert setopt.Polyhedron.from_generators(form(points)).vertices.tolist() == points.tolist()
    problem = setopt.VectorProblem(form(points), bounds=[(1, 1), (2, 2), (4, 4)])
    problem.P = np.asarray(form(points))  # so that the native module gets this layout too
    result = setopt.solve(problem)
    assert result.image.vertices.tolist() == [[17, 36]] and np.asarray(result.points).tolist() == [[1, 2, 4]]


ROW = np.ma.array([1, 99], mask=[False, True])
SQUARE = np.ma.vstack([ROW, [1, 2]])


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("name, given", [
    ("P", SQUARE), ("P", [ROW, ROW]), ("P", [[1, np.ma.masked]]), ("A_ub", SQUARE), ("A_ub", deque([ROW, ROW])),
    ("b_ub", ROW), ("bounds", ROW), ("bounds", SQUARE), ("bounds", [ROW, (0, 1)]), ("bounds", list(ROW)), ("c", ROW)])
def test_masked_entries_are_refused(name, given, exact):
    with pytest.raises(setopt.InputError, match=f"{name} has masked entries"):
        setopt.VectorProblem(**{"P": np.eye(2), "A_ub": np.eye(2), "b_ub": [1, 1], name: given}, exact=exact)


@pytest.mark.parametrize("call", [
    lambda: setopt.Polyhedron.from_generators(SQUARE), lambda: ROW in setopt.Polyhedron.from_generators([[1, 99]]),
    lambda: setopt.Cone.from_generators(SQUARE), lambda: setopt.Model().decision("x", ROW),
    lambda: setopt.evaluate(setopt.SetProblem(setopt.VectorProblem(np.eye(2)), [0, 1]), ROW)])
def test_masked_entries_are_refused_everywhere(call):
    with pytest.raises(setopt.InputError, match="masked entries"):
        call()


@pytest.mark.parametrize("P", [
    pd.DataFrame([[THIRD, 0.1]]), [pd.Series([THIRD, 0.1])], deque([[THIRD, 0.1]]), [[sympy.Rational(1, 3), 0.1]],
    np.ma.array([[THIRD, 0.1]]), setopt.Rows.of("P", [[THIRD, 0.1]], 2, True)])
def test_a_fraction_makes_it_exact_in_any_container(P):
    assert setopt.solve(setopt.VectorProblem(P, bounds=(1, 2))).image.vertices.tolist() == [[Fraction(13, 30)]]
    assert setopt.Polyhedron.from_generators(P).vertices.tolist() == [[THIRD, Fraction(1, 10)]]


def test_a_fraction_makes_it_exact_in_any_argument():
    cone = setopt.Cone.from_generators(pd.DataFrame([[1, THIRD], [0, 1]]))
    for more in ({"cone": cone}, {"c": [1, THIRD]}, {"bounds": pd.DataFrame([[0, THIRD]] * 2)},
                 {"A_eq": [[1, 1]], "b_eq": pd.Series([THIRD])}):
        assert setopt.VectorProblem(np.eye(2), **more).exact
    assert setopt.SetProblem.from_graph(np.eye(2), np.eye(2), [0, 0], cone=cone).relaxation.cone.matrix[0, 1] == THIRD
    assert not setopt.VectorProblem(pd.DataFrame([[1, 0.5]]), c=[np.int64(1)]).exact


def test_an_exact_problem_keeps_all_digits():
    assert setopt.VectorProblem(pd.DataFrame({"a": [2**53 + 1], "b": [0.5]}), exact=True).P[0, 0] == 2**53 + 1
    with np.printoptions(legacy="1.13"):
        assert setopt.VectorProblem(np.array([[1 / 3]]), exact=True).P[0, 0] == Fraction("0.3333333333333333")


def test_sparse_rows_count_as_they_show():
    rows = dataclasses.replace(setopt.Rows.of("A", [[1, 2, 99]], 3, False), hidden=1)
    assert setopt.solve(setopt.VectorProblem([[-1, 0]], rows, [4])).image.vertices.tolist() == [[-4]]
    with pytest.raises(setopt.InputError, match="A_ub has the shape"):
        setopt.VectorProblem([[1, 1, 1]], rows, [4])


def test_the_same_labels_in_another_order_are_refused():
    frame = pd.DataFrame([[1, 2], [3, 4]], ["y", "z"], ["a", "b"])
    b = pd.Series({"y": 5, "z": 6})
    vector = setopt.VectorProblem(frame, frame, b, objectives=["y", "z"], variables=["a", "b"])
    problem = setopt.SetProblem(vector, "*")
    assert setopt.evaluate(problem, pd.Series({"a": 1, "b": 0})).value.vertices.tolist() == [[1, 3]]
    model = setopt.Model()
    total = model.decision("y") + 2 * model.decision("z")
    assert model.value(total, b) == 17
    for call, names in ((lambda: setopt.VectorProblem(frame, frame[["b", "a"]], b), "P and A_ub"),
                        (lambda: setopt.VectorProblem(frame, frame, b[::-1]), "A_ub and b_ub"),
                        (lambda: setopt.VectorProblem(frame, variables=["b", "a"]), "P and variables"),
                        (lambda: setopt.Polyhedron.from_inequalities(frame, b[::-1]), "A and b"),
                        (lambda: setopt.evaluate(problem, pd.Series({"b": 0, "a": 1})), "x and decisions"),
                        (lambda: setopt.choose(problem, frame.T[["z", "y"]]), "points and objectives"),
                        (lambda: model.value(total, b[::-1]), "x and variables")):
        with pytest.raises(setopt.InputError, match=f"{names} have the same labels in different orders"):
            call()
