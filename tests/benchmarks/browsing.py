"""`setopt explore` and headless browsers, for the page's tests and its benchmark."""
from __future__ import annotations

import os
import shutil
import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.firefox.service import Service as GeckoService
from selenium.webdriver.support.wait import WebDriverWait


@contextmanager
def exploring(program: Path, *arguments: str | Path) -> Iterator[str]:
    """Gives the page's address. At the end, Ctrl-C must close the program in good order."""
    with subprocess.Popen([program, "explore", *arguments, "--no-browser", "--quiet"], stdout=subprocess.PIPE,
                          text=True,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as server:
        try:
            assert server.stdout is not None
            yield server.stdout.readline().strip()
            server.send_signal(signal.SIGINT)
            assert server.wait(30) == 0
        finally:
            server.kill()


@contextmanager
def chromium(downloads: Path) -> Iterator[Any]:
    options: Any = webdriver.ChromeOptions()
    # No name resolves, so that neither the page nor the browser can reach the network.
    for flag in ("--headless=new", "--window-size=1400,1150", "--disable-dev-shm-usage", "--disable-gpu",
                 "--disable-quic", "--no-first-run", "--disable-component-update", "--disable-sync",
                 "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # it refuses to start otherwise
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads),
                                              "profile.default_content_setting_values.automatic_downloads": 1})
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    driver = webdriver.Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"), options=options)
    try:
        yield driver
    finally:
        driver.quit()


@contextmanager
def firefox(downloads: Path, log: Path) -> Iterator[Any]:
    """The log gets the page's errors."""
    options: Any = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox-esr") or shutil.which("firefox")
    for flag in ("--headless", "--width=1400", "--height=1100"):
        options.add_argument(flag)
    # No name resolves here either, and the services that would try are off.
    off = ("network.captive-portal-service.enabled", "network.connectivity-service.enabled", "dom.push.enabled",
           "browser.region.update.enabled", "browser.safebrowsing.downloads.enabled", "extensions.update.enabled",
           "extensions.getAddons.cache.enabled", "media.gmp-manager.updateEnabled", "app.normandy.enabled",
           "datareporting.policy.dataSubmissionEnabled", "browser.download.alwaysOpenPanel", "fission.autostart",
           "dom.ipc.processPrelaunch.enabled")
    settings = {"network.dns.disabled": True, "network.trr.mode": 5, "network.proxy.type": 0,
                "browser.download.folderList": 2, "browser.download.dir": str(downloads),
                "devtools.console.stdout.content": True}
    for name, value in [*((name, False) for name in off), *settings.items()]:
        options.set_preference(name, value)
    service = GeckoService(shutil.which("geckodriver") or "geckodriver", log_path=str(log))
    driver = webdriver.Firefox(service=service, options=options)
    try:
        yield driver
    finally:
        driver.quit()


def settle(driver: Any, seconds: float = 60) -> None:
    """Waits until the page is drawn, and has no question under way."""
    WebDriverWait(driver, seconds, 0.02).until(lambda _: driver.execute_async_script(
        "requestAnimationFrame(() => requestAnimationFrame(() => "
        "arguments[0](document.getElementById('picture').ariaBusy === 'false')))"))
