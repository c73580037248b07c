import importlib
import os

import pytest


@pytest.fixture
def tool():
    """Imports a modelling tool. Where SETOPT_REQUIRE_TOOLS is set, a missing one fails the test."""
    return importlib.import_module if os.environ.get("SETOPT_REQUIRE_TOOLS") else pytest.importorskip
