"""Tests of the built programs as processes. $SETOPT_BUILD is their folder, by default build/."""
import os
import sys
from pathlib import Path

import pytest

HUNG = 600  # seconds after which a wait fails, so that a bug cannot hang the tests
ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/benchmarks"))


@pytest.fixture(scope="session")
def build():
    return Path(os.environ.get("SETOPT_BUILD", ROOT / "build")).resolve()


@pytest.fixture(scope="session")
def power_plants():
    return ROOT / "examples/problems/power-plants.slp"
