"""Drawing with Matplotlib, which is imported on first use."""
from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from . import arrays
from .arrays import Array
from .errors import InputError

if TYPE_CHECKING:
    from .polyhedron import Polyhedron
    from .result import Piece

FACE, EDGE = "#8ec2f0", "#0b5cad"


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


def axes_for(dimension: int, ax: Any) -> Any:
    if dimension < 2:
        raise InputError("only a set that is not empty, in two or more dimensions, can be drawn")
    if ax is None:
        ax = import_module("matplotlib.pyplot").figure().add_subplot(projection="3d" if dimension == 3 else None)
    if hasattr(ax, "set_zlim") != (dimension == 3):
        raise InputError(f"ax must have {3 if dimension == 3 else 2} dimensions; three come from "
                         "add_subplot(projection='3d')")
    return ax


def annotate(ax: Any, title: str | None, labels: Sequence[str]) -> Any:
    if title is not None:
        ax.set_title(title)
    if len(labels) > 3:
        ax.set_xticks(range(len(labels)), labels)
    else:
        ax.set(**{f"{axis}label": label for axis, label in zip("xyz", labels)})
    return ax


def axis_labels(given: Sequence[str] | None, names: Sequence[str], count: int) -> list[str]:
    """Those given, or else the names, in which a $ starts no formula."""
    return arrays.names("labels", given, count) or [name.replace("$", r"\$") for name in names]


def plot_parallel(outcomes: Array, ax: Any, style: dict[str, Any]) -> Any:
    """An upright axis for each coordinate, from its least to its greatest value, and a line across for each outcome."""
    ax = axes_for(outcomes.shape[1], ax)
    outcomes = outcomes.astype(float)
    low, high = outcomes.min(axis=0), outcomes.max(axis=0)
    varies = high - low > 1e-9 * abs(outcomes).max(axis=0)
    heights = np.where(varies, (outcomes - low) / np.where(varies, high - low, 1), 0.5)
    style = {name: value for name, value in style.items() if name != "facecolor"}
    style = {"color": style.pop("edgecolor", EDGE), "alpha": max(0.1, len(outcomes) ** -0.25), "linewidth": 1, **style}
    for line in ax.plot(heights.T, **style)[1:]:
        line.set_label("_")  # one entry in a legend is enough
    ax.vlines(range(len(low)), 0, 1, color="black", linewidth=0.8)
    for k, (least, most) in enumerate(zip(low, high)):
        ax.text(k, -0.02, f"{least:.6g}", ha="center", va="top", size="small")
        ax.text(k, 1.02, f"{most:.6g}", ha="center", va="bottom", size="small")
    ax.set(xlim=(-0.3, len(low) - 0.7), ylim=(-0.08, 1.08), xticks=range(len(low)), yticks=[], frame_on=False)
    ax.tick_params(length=0)
    return ax


def plot(polyhedron: Polyhedron, ax: Any, style: dict[str, Any], frame: tuple[Array, Array] | None = None) -> Any:
    dimension = 0 if polyhedron.is_empty else polyhedron.ambient_dimension
    if dimension > 3:
        return plot_parallel(polyhedron.vertices, ax, style)
    ax = axes_for(dimension, ax)
    style = {"facecolor": FACE, "edgecolor": EDGE, **style}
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


def plot_pieces(pieces: list[Piece], ax: Any, style: dict[str, Any]) -> Any:
    """Lines join only the vertices of one piece, since no outcome lies between two. An open end is a hollow dot."""
    from .polyhedron import Polyhedron
    ax = axes_for(pieces[0].vertices.shape[1] if pieces else 0, ax)
    style = dict(style)
    face = style.pop("facecolor", FACE)
    style = {"color": style.pop("edgecolor", EDGE), **style}
    unlabelled = {name: value for name, value in style.items() if name != "label"}
    outcomes = np.vstack([piece.vertices for piece in pieces]).astype(float)
    low, high = frame = frame_of(outcomes)
    for piece in pieces:
        vertices = piece.vertices.astype(float)
        if len(low) == 3 and len(vertices) > 2:
            plot(Polyhedron.from_generators(vertices), ax, {"facecolor": face, "edgecolor": style["color"]}, frame)
        elif len(vertices) > 1:
            ax.plot(*vertices.T, **unlabelled)
        for ray in piece.directions.astype(float):
            start = vertices[np.argmax(vertices @ (ray / (high - low) ** 2))]
            ax.plot(*np.array([start, start + ray / abs(ray / (high - low)).max()]).T, **unlabelled)
    is_open = np.array([mark for piece in pieces for mark in piece.dominated])
    dots: dict[str, Any] = {"marker": "o", "markersize": 4, "linestyle": "none"}
    ax.plot(*outcomes[is_open].T, **{**unlabelled, **dots, "markerfacecolor": "white"})
    ax.plot(*outcomes[~is_open].T, **{**dots, **style, "linestyle": "none"})
    ax.set(**{f"{axis}lim": limits for axis, *limits in zip("xyz", low, high)})
    return ax
