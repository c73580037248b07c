"""Drawing with Matplotlib, which is imported on first use."""
from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from .arrays import Array
from .errors import InputError

if TYPE_CHECKING:
    from .polyhedron import Polyhedron


def frame_of(points: Array) -> tuple[Array, Array]:
    """The lowest and the highest corner of a box around the points."""
    low, high = points.min(axis=0), points.max(axis=0)
    margin = 0.15 * np.where(high > low, high - low, np.maximum(1, abs(low)))
    return low - margin, high + margin


def outline(polygon: Polyhedron, frame: tuple[Array, Array]) -> Array:
    """A polygon's corners in order. Unbounded edges are cut off far outside the frame."""
    size = frame[1] - frame[0]
    points = polygon.vertices.astype(float)
    for ray in np.vstack([polygon.directions, polygon.lines, -polygon.lines]).astype(float):
        points = np.vstack([points, points + ray * 100 / abs(ray / size).max()])
    chains: list[list[Array]] = [[], []]
    ordered = np.unique(points, axis=0)
    for chain, order in zip(chains, (ordered, ordered[::-1])):
        for point in order:
            while len(chain) > 1 and np.linalg.det([chain[-1] - chain[-2], point - chain[-2]]) <= 0:
                chain.pop()
            chain.append(point)
    return np.array(chains[0] + chains[1][1:])


def plot(polyhedron: Polyhedron, ax: Any, style: dict[str, Any], frame: tuple[Array, Array] | None = None) -> Any:
    dimension = polyhedron.ambient_dimension
    if dimension not in (2, 3) or polyhedron.is_empty:
        raise InputError("only a set that is not empty, in two or three dimensions, can be drawn")
    if ax is None:
        ax = import_module("matplotlib.pyplot").figure().add_subplot(projection="3d" if dimension == 3 else None)
    if hasattr(ax, "set_zlim") != (dimension == 3):
        raise InputError(f"ax must have {dimension} dimensions; three come from add_subplot(projection='3d')")
    style = {"facecolor": "#8ec2f0", "edgecolor": "#0b5cad", **style}
    low, high = frame = frame or frame_of(polyhedron.vertices.astype(float))
    if dimension == 2:
        ax.fill(*outline(polyhedron, frame).T, **style)
    else:
        lines = [line.split() for line in polyhedron._native.off().splitlines() if not line.startswith("#")]
        count = int(lines[1][0])
        corners = np.array(lines[2:2 + count], float)
        faces = [corners[[int(word) for word in line[1:1 + int(line[0])]]] for line in lines[2 + count:] if line]
        ax.add_collection3d(import_module("mpl_toolkits.mplot3d.art3d").Poly3DCollection(faces,
                                                                                         **{"alpha": 0.4, **style}))
    ax.set(**{f"{axis}lim": limits for axis, *limits in zip("xyz", low, high)})
    return ax
