"""The `log` keyword."""
import re
import threading
from pathlib import Path

import pytest
import setopt

PROBLEM = setopt.read(Path(__file__).resolve().parents[2] / "examples/problems/power-plants.slp")
CALLS = {
    "solve": lambda **options: setopt.solve(PROBLEM, **options),
    "exact": lambda **options: setopt.solve(PROBLEM, exact=True, **options),
    "project": lambda **options: setopt.project(PROBLEM, **options),
}


def interrupt(_):
    raise KeyboardInterrupt


def test_a_function_gets_each_entry_on_the_calling_thread():
    entries, threads = [], set()
    result = setopt.solve(PROBLEM, threads=2,
                          log=lambda entry: (entries.append(entry), threads.add(threading.get_ident())))
    assert threads == {threading.get_ident()}
    assert all(isinstance(entry, setopt.LogEntry) and entry.message for entry in entries)
    assert {entry.topic for entry in entries} >= {"presolve", "structure", "phase"}
    assert entries[0].topic == "presolve" and "32 rows, 44 columns" in entries[0].message
    times = [entry.seconds for entry in entries]
    assert times == sorted(times) and times[0] >= 0 and result.status == "solved"


def test_a_rise_of_precision_has_its_own_topic():
    entries = []
    infeasible = setopt.VectorProblem([[1, 1]], A_ub=[[1, 1]], b_ub=[-1])  # which rationals confirm
    assert setopt.solve(infeasible, log=entries.append).statistics.exact_lps > 0
    assert any(entry.topic == "precision" and "rationals" in entry.message for entry in entries)


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize("keyword", ["progress", "log"])
def test_an_exception_in_a_callback_reaches_the_caller(call, keyword):
    with pytest.raises(ZeroDivisionError):
        call(**{keyword: lambda _: 1 / 0})


@pytest.mark.parametrize("keyword", ["progress", "log"])
def test_ctrl_c_in_a_callback_stops_a_solve_and_is_raised_by_project(keyword):
    first = [interrupt]
    with pytest.warns(RuntimeWarning, match="interrupted"):
        result = setopt.solve(PROBLEM, **{keyword: lambda news: first and first.pop()(news)})
    assert result.status == "stopped"
    with pytest.raises(KeyboardInterrupt):
        CALLS["project"](**{keyword: interrupt})


def test_true_prints_the_log_and_overwrites_the_progress_line(capsys):
    setopt.solve(PROBLEM)
    assert capsys.readouterr() == ("", "")
    for progress in (False, True):
        setopt.solve(PROBLEM, log=True, progress=progress)
        lines = [line.rpartition("\r")[2] for line in capsys.readouterr().err.split("\n")[:-1]]
        entries = [line for line in lines if re.match(r"\[ *\d+\.\d\d s\] \w", line)]
        assert any("] presolve: " in line for line in entries)
        assert len(entries) == len(lines) - progress  # the last progress line stays


@pytest.mark.parametrize("presolve, left", [(True, "1 row, 2 columns"), (False, "2 rows, 3 columns")])
def test_presolve_can_be_turned_off(presolve, left):
    entries = []
    problem = setopt.VectorProblem([[1, 0, 0], [0, 0, 1]], A_ub=[[-1, -1, -1]], b_ub=[-3], A_eq=[[2, -1, 0]], b_eq=[0])
    result = setopt.solve(problem, presolve=presolve, log=entries.append)
    assert f"after presolve: {left}" in entries[1].message
    assert result.image.vertices.tolist() == [[0, 3], [1, 0]]
