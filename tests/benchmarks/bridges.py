#!/usr/bin/env python3
"""Times each Python bridge against its tool's own export to an LP file, and from_cobra against the solve.

usage: bridges.py FILE...

An .mps or .mps.gz file is built in PuLP and in Pyomo. A .py file defines Pyomo's `model`, or `pyomo_create_model()`,
with its data in a .dat file of the same name. A .nc file is a network of PyPSA, and any other an SBML model for
cobrapy. The times are processor seconds of all threads, the best of seven turns.
"""
from __future__ import annotations

import gzip
import logging
import runpy
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

setopt = import_module("setopt")
#: The tool, its bridge, and the work to compare that with.
Case = tuple[str, Callable[[], Any], Callable[[], Any]]


def seconds(work: Callable[[], Any]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def pyomo_case(model: Any, export: str) -> Case:
    return "Pyomo", lambda: setopt.from_pyomo(model), lambda: model.write(export)


def pyomo_twin(theirs: Any) -> Any:
    """Of a model of PuLP."""
    pyo = import_module("pyomo.environ")
    variables, rows = {own.name: own for own in theirs.variables()}, {own.name: own for own in theirs.constraints()}
    model = pyo.ConcreteModel()
    model.x = pyo.Var(list(variables), bounds=lambda _, name: (variables[name].lowBound, variables[name].upBound))

    def total(terms: Any) -> Any:
        return pyo.quicksum(factor * model.x[variable.name] for variable, factor in terms.items())
    model.row = pyo.Constraint([name for name, row in rows.items() if len(row) > 0],
                               rule=lambda _, name: (rows[name].getLb(), total(rows[name]), rows[name].getUb()))
    model.cost = pyo.Objective(expr=total(theirs.objective))
    return model


def cases(path: Path, scratch: Path) -> Iterator[Case]:
    export = str(scratch / "export.lp")
    if ".mps" in path.suffixes:
        plain = scratch / "model.mps"
        plain.write_bytes(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
        model = import_module("pulp").LpProblem.fromMPS(str(plain))[1]
        yield "PuLP", lambda: setopt.from_pulp(model), lambda: model.writeLP(export)
        yield pyomo_case(pyomo_twin(model), export)
    elif path.suffix == ".py":
        names = runpy.run_path(str(path))
        model = names["model"] if "model" in names else names["pyomo_create_model"]()
        data = str(path.with_suffix(".dat"))
        yield pyomo_case(model if model.is_constructed() else model.create_instance(data), export)
    elif path.suffix == ".nc":
        pypsa = import_module("pypsa")
        pypsa.options.general.allow_network_requests = False  # else reading a file asks GitHub for a newer version
        model = pypsa.Network(path).optimize.create_model()
        yield "linopy", lambda: setopt.from_linopy(model), lambda: model.to_file(export, progress=False)
    else:
        model = import_module("cobra").io.read_sbml_model(str(path))
        for tool, second in (("cobrapy", "EX_ac_e"), ("cobrapy, total flux", setopt.TotalFlux())):
            bridge = partial(setopt.from_cobra, model, [model.objective, second])
            yield tool, bridge, partial(setopt.solve, bridge(), threads=1)


def main() -> None:
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    print("| Model | Tool | Rows | Variables | Bridge | Export or solve |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for path in map(Path, sys.argv[1:]):
            for tool, bridge, other in cases(path, Path(scratch)):
                rows, columns = bridge().B.shape
                own, theirs = map(min, zip(*((seconds(bridge), seconds(other)) for _ in range(7))))
                print(f"| {path.name.partition('.')[0]} | {tool} | {rows:,} | {columns:,} | {own:.3f} | {theirs:.3f} |",
                      flush=True)


if __name__ == "__main__":
    main()
