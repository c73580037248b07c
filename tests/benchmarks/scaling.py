#!/usr/bin/env python3
"""Simulates a solve on many ranks, from the tasks that the target benchmark_record_tasks prints.

usage: benchmark_record_tasks FILE | scaling.py

The first rank does its own part of each task in turn, and sends and receives one message at a time. Each worker gets
the job's first message, and pays for setting up its LP. In Benson's loop each answer opens two further questions. It
leaves out that with more workers some LPs are solved in vain, and others start further from their optima.
"""
from __future__ import annotations

import heapq
import statistics
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

LATENCY = 50e-6  # seconds
BANDWIDTH = 1e9  # bytes a second
LONGEST_SLEEP = 2e-3  # of the first rank between two looks


@dataclass(frozen=True)
class Task:
    job: float
    is_loop: float
    before: float
    seconds: float
    request: float
    reply: float


def replay(tasks: Sequence[Task], workers: int) -> float:
    """The seconds of one job."""
    clock = tasks[0].before
    start_up = max(0.0, tasks[0].seconds - statistics.median(task.seconds for task in tasks))
    running: list[tuple[float, float]] = []  # when each answer is there, and its bytes
    answered = briefed = 0

    def collect() -> None:
        nonlocal clock, answered
        ready, size = heapq.heappop(running)
        clock = max(clock, ready + min(max(ready - clock, 0) / 8, LONGEST_SLEEP / 2)) + size / BANDWIDTH
        answered += 1

    for number, task in enumerate(tasks):
        while running and (len(running) == workers or (task.is_loop and number > 2 * answered)):
            collect()
        is_new = len(running) == briefed
        briefed += is_new
        extra = is_new and number > 0
        clock += (task.before if number > 0 else 0) + (task.request + extra * tasks[0].request) / BANDWIDTH
        heapq.heappush(running, (clock + 2 * LATENCY + task.seconds + extra * start_up, task.reply))
    while running:
        collect()
    return clock


def main() -> None:
    tasks = [Task(*map(float, line.split())) for line in sys.stdin]
    jobs = [list(own) for _, own in groupby(tasks, lambda task: task.job)]
    alone = sum(task.before + task.seconds for task in tasks)
    serial = sum(task.before for task in tasks)
    print(f"{len(tasks) - 1} tasks in {alone:.3g} s, of which {serial:.3g} s on the first rank; "
          f"{sum(task.request + task.reply for task in tasks) / 1e6:.3g} MB of messages")
    for ranks in (2, 16, 64, 256):
        seconds = [replay(job, ranks) for job in jobs]
        parts = ", ".join(f"{own:.2g} s for {len(job)}" for own, job in zip(seconds, jobs))
        print(f"{ranks} ranks: {alone / sum(seconds):.1f} times as fast ({parts} tasks)")


if __name__ == "__main__":
    main()
