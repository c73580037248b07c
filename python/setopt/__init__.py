"""Polyhedral convex set optimization and vector linear programming.

    result = setopt.solve(setopt.read("model.lp", objectives={"cost": "min", "co2": "min"}, decisions="capacity*"))
    result.image.vertices, result.minimizers[0].x
"""
from .arrays import Rows
from .errors import Error, InputError, Interrupted, NumericalError, Undecided, Unfinished
from .metabolism import from_cobra
from .model import Expression, Model, Relation, Variable
from .options import LogEntry, Options, Progress
from .polyhedron import Polyhedron
from .problem import Cone, SetProblem, VectorProblem, read
from .result import (Evaluation, Minimizer, Piece, Restriction, Result, SetResult, Statistics, VectorResult, Verdict,
                     Witness)
from .solvers import Explorer, choose, evaluate, project, projection, solve, verify

__all__ = [
    "Cone", "Error", "Evaluation", "Explorer", "Expression", "InputError", "Interrupted", "LogEntry", "Minimizer",
    "Model", "NumericalError", "Options", "Piece", "Polyhedron", "Progress", "Relation", "Restriction", "Result",
    "Rows", "SetProblem", "SetResult", "Statistics", "Undecided", "Unfinished", "Variable", "VectorProblem",
    "VectorResult", "Verdict", "Witness", "choose", "evaluate", "from_cobra", "project", "projection", "read", "solve",
    "verify",
]
