"""What the measurements share: the files, and the commands of setopt and its peers."""
from __future__ import annotations

import csv
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from timing import Command, Timing, compare, fastest


@dataclass(frozen=True)
class Case:
    path: Path
    options: Sequence[str] = ()

    @property
    def name(self) -> str:
        return " ".join([self.path.stem, *self.options])


def json_vertices(path: Path) -> int:
    return len((json.loads(path.read_text()).get("image") or {}).get("vertices", []))


def lines_starting(prefix: str) -> Callable[[Path], int]:
    return lambda path: sum(line.startswith(prefix) for line in path.read_text().splitlines())


@dataclass(frozen=True)
class Suite:
    program: Path
    corpus: Path | None
    bensolve: Path | None
    inner: Path | None
    portable: Path | None
    power_system: Path | None
    models: Path | None
    baseline: Path | None
    only: Sequence[str] | None
    repeats: int
    limit: float
    interpreter: str | None = None
    decisions: str = "now_*"
    minimize: Sequence[str] = ()
    processor_time: bool = False

    def cases(self, folders: Sequence[str], stems: Sequence[str] | None = None) -> list[Case]:
        if self.corpus is None:
            raise SystemExit("this measurement needs --corpus")
        with (self.corpus / "expected.tsv").open() as table:
            rows = [row for row in csv.DictReader(table, delimiter="\t") if row["status"] == "solved"]
        cases = [Case(self.corpus / row["file"], row["options"].removesuffix("-").split()) for row in rows]
        return [case for case in cases if case.path.parent.name in folders and (not stems or case.path.stem in stems)
                and (not self.only or any(part in case.name for part in self.only))]

    def model_files(self, pattern: str = "*.vlp") -> list[Case]:
        if self.models is None:
            raise SystemExit("this measurement needs --models")
        return [Case(path) for path in sorted(self.models.glob(pattern))
                if not self.only or any(part in path.stem for part in self.only)]

    def ours(self, case: Case, *options: str, threads: int = 1) -> Command:
        return Command("setopt", [self.program, "solve", case.path, *case.options, *options, "--threads", str(threads),
                                  "--json", "--output", "result.json"], "result.json", json_vertices)

    def lean(self, case: Case) -> Command:
        """Without pre-images, which the peers do not write by default."""
        return self.ours(case, "--no-pre-images")

    def bensolves(self, case: Case) -> list[Command]:
        epsilon = ["-e", case.options[case.options.index("--epsilon") + 1]] if "--epsilon" in case.options else []
        return [Command(f"Bensolve, {algorithm}",
                        [self.bensolve, case.path, "-m", "0", "-o", "out", "-A", algorithm, "-a", algorithm, *epsilon],
                        "out_img_p.sol", lines_starting("1 ")) for algorithm in ("primal", "dual") if self.bensolve]

    def inners(self, case: Case) -> list[Command]:
        if not self.inner:
            return []
        return [Command("inner", [self.inner, "-q", "-y-", "-o", "out", case.path], "out", lines_starting("V"))]

    def clocked(self, commands: Sequence[Command]) -> list[Command]:
        return [replace(command, by_processor=self.processor_time) for command in commands]

    def compare(self, *commands: Command) -> list[Timing]:
        return compare(self.clocked(commands), self.repeats, self.limit)

    def against(self, ours: Command, rivals: Sequence[Command]) -> tuple[Timing, Timing, str]:
        """Our timing, the fastest rival's, and its name."""
        rival = fastest(self.clocked(rivals), self.limit)
        if rival is None:
            return self.compare(ours)[0], Timing(0, failed=True), "none"
        our_timing, their_timing = self.compare(ours, rival)
        return our_timing, their_timing, rival.name
