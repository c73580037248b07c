#!/usr/bin/env python3
"""Times the page of `setopt explore` in a headless Chromium, from an event to the frame after its last drawing.

usage: page.py PROGRAM                    clicks, turning and sliders
       page.py PROGRAM FILE [OPTION...]   the first answer to a click, against the solve of this set problem
"""
from __future__ import annotations

import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import problems
from browsing import chromium, exploring, settle
from tables import print_head, print_row

# Acts on the element `picture`, and waits until the page is drawn and a condition holds.
TIMED = """
const [k, done] = arguments, picture = document.getElementById('picture'), box = picture.getBoundingClientRect();
picture.setPointerCapture = () => {};
const point = (kind, x,
               y) => picture.dispatchEvent(new PointerEvent(kind, {clientX: box.left + x, clientY: box.top + y}));
const start = performance.now();
%s;
const finish = () => done(performance.now() - start);
const look = () => (%s) ? setTimeout(finish) : requestAnimationFrame(look);
requestAnimationFrame(look);
"""
IS_IDLE = "picture.ariaBusy === 'false'"
HAS_ANSWER = "document.querySelector('#picture .chosen')"
CLICK = "['pointerdown', 'pointerup'].forEach((kind) => point(kind, 300 + 30 * k, 200 + 10 * k))"
DRAG = "point('pointerdown', 300, 300); point('pointermove', 310, 305); point('pointerup', 310, 305)"
SLIDE = "Object.assign(document.getElementById('slider-2-1'), {value: 900 - 30 * k}).dispatchEvent(new Event('input'))"


def measure(driver: Any, title: str, action: str) -> None:
    times = []
    for k in range(11):
        times.append(driver.execute_async_script(TIMED % (action, IS_IDLE), k))
        if action == CLICK:
            driver.execute_script("document.getElementById('undo').click()")
        settle(driver)
    print_row(title, round(statistics.median(times)), round(max(times)))


def first_answer(program: Path, file: str, *options: str) -> None:
    print_head("File", "Solving and opening, ms", "First answer, ms")
    with tempfile.TemporaryDirectory() as scratch, chromium(Path(scratch)) as driver:
        start = time.perf_counter()
        with exploring(program, file, *options) as address:
            driver.get(address)
            settle(driver, 600)
            solve = 1000 * (time.perf_counter() - start)
            print_row(Path(file).name, round(solve), round(driver.execute_async_script(TIMED % (CLICK, HAS_ANSWER), 5)))


def actions(program: Path) -> None:
    print_head("Action", "Median, ms", "Slowest, ms")
    with tempfile.TemporaryDirectory() as scratch, chromium(Path(scratch)) as driver:
        with exploring(program, Path(__file__).resolve().parents[2] / "examples/problems/power-plants.slp") as address:
            driver.get(address)
            settle(driver)
            measure(driver, "Power plants: a click", CLICK)
        large = Path(scratch, "paraboloid.vlp")
        large.write_text(problems.paraboloid(142))
        with exploring(program, large) as address:
            start = time.perf_counter()
            driver.get(address)
            settle(driver)
            print_row("20,164 vertices: solving and opening", round(1000 * (time.perf_counter() - start)), "")
            measure(driver, "Turning", DRAG)
            for view, name in (("space", "three objectives"), ("parallel", "all objectives"),
                               ("plane", "two objectives")):
                driver.execute_script(f"document.querySelector('[data-view={view}]').click()")
                measure(driver, f"A click on {name}", CLICK)
                measure(driver, f"A slider, with {name}", SLIDE)


if __name__ == "__main__":
    if len(sys.argv) > 2:
        first_answer(Path(sys.argv[1]).resolve(), *sys.argv[2:])
    else:
        actions(Path(sys.argv[1]).resolve())
