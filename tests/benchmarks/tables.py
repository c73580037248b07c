"""Markdown tables of timings."""
from __future__ import annotations

import statistics
from collections.abc import Sequence

from timing import Timing


def print_row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def print_head(*titles: str) -> None:
    print_row(*titles)
    print_row("---", *["---:"] * (len(titles) - 1))


def ratio(top: Timing, bottom: Timing) -> str:
    if top.failed or not bottom.finished:
        return "-"
    return f"{'> ' if top.cut_off else ''}{top.seconds / bottom.seconds:.2f}"


def print_mean(pairs: Sequence[tuple[Timing, Timing]], subject: str = "the ratio") -> None:
    if unknown := sum(ratio(*pair) == "-" for pair in pairs):
        print(f"\nNo mean: {unknown} of the files have no ratio.")
    elif pairs:
        ratios = [top.seconds / bottom.seconds for top, bottom in pairs]
        bound = "at least " if any(top.cut_off for top, _ in pairs) else ""
        print(f"\nGeometric mean of {subject}, over {len(pairs)} files: {bound}"
              f"{statistics.geometric_mean(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}.")
