"""Problems from the models of other tools, none of which is imported before its bridge is called."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..arrays import Number
from . import linopy, pulp, pyomo
from .source import comes_from


def load(model: Any, point: Mapping[str, Number]) -> None:
    """Gives the model's variables these values."""
    for tool, bridge in (("pyomo", pyomo), ("pulp", pulp), ("linopy", linopy)):
        if comes_from(tool, model):
            bridge.load(model, point)
            return
    raise TypeError(f"model must be one of Pyomo, PuLP or linopy, not {type(model).__name__}; "
                    "point() gives the values by name")
