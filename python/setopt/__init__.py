"""Polyhedral convex set optimization and vector linear programming.

    result = setopt.solve(setopt.read("model.lp", objectives={"cost": "min", "co2": "min"}, decisions="capacity*"))
    result.image.vertices, result.minimizers[0].x
"""
from .arrays import Rows
from .bridges.linopy import from_linopy
from .bridges.pulp import from_pulp
from .bridges.pyomo import from_pyomo
from .errors import Error, InputError, Interrupted, NumericalError, Undecided, Unfinished
from .metabolism import TotalFlux, from_cobra
from .model import Expression, Model, Relation, Variable
from .options import LogEntry, Options, Progress
from .polyhedron import Polyhedron
from .problem import Cone, Priority, SetProblem, VectorProblem, read
from .questions import Explorer, choose, evaluate, read_decision
from .result import (Choice, Evaluation, Minimizer, Piece, Restriction, Result, SetResult, Statistics, TradeOff,
                     VectorResult, Verdict, Witness)
from .solvers import Projection, project, projection, solve, verify
from .summary import Summary, info

__all__ = [
    "Choice", "Cone", "Error", "Evaluation", "Explorer", "Expression", "InputError", "Interrupted", "LogEntry",
    "Minimizer", "Model", "NumericalError", "Options", "Piece", "Polyhedron", "Priority", "Progress", "Projection",
    "Relation", "Restriction", "Result", "Rows", "SetProblem", "SetResult", "Statistics", "Summary", "TotalFlux",
    "TradeOff", "Undecided", "Unfinished", "Variable", "VectorProblem", "VectorResult", "Verdict", "Witness", "choose",
    "evaluate", "from_cobra", "from_linopy", "from_pulp", "from_pyomo", "info", "project", "projection", "read",
    "read_decision", "solve", "verify",
]
