"""Tests of the built programs as processes. $SETOPT_BUILD is their folder, by default build/."""
import os
import shutil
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


@pytest.fixture(scope="session", params=["chromium", "firefox"])
def browser(request, tmp_path_factory):
    # Only the page's tests need Selenium.
    from browsing import chromium, firefox
    from driving import Page

    downloads = tmp_path_factory.mktemp("downloads")
    log = tmp_path_factory.mktemp("logs") / "firefox.log" if request.param == "firefox" else None
    if log and not shutil.which("geckodriver"):
        pytest.skip("Firefox needs geckodriver on the PATH")
    with firefox(downloads, log) if log else chromium(downloads) as driver:
        yield Page(driver, downloads, log)


@pytest.fixture
def page(browser):
    yield browser
    browser.run("sessionStorage.clear()")
    browser.driver.get("about:blank")
    assert browser.errors() == []
