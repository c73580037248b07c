"""Using the page as a person does."""
import json
import re
import subprocess
from contextlib import contextmanager

from browsing import settle
from conftest import HUNG
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

# Holds back the questions that `window.holds` picks, as a slow solver would, until `release` or `fail` is called.
GATE = """
const send = window.fetch;
window.holds = new Function('kind', 'body', `return ${arguments[0]}`);
window.held = [];
window.fetch = (address, options) => !holds(address.split(/[/?]/)[1], JSON.parse(options.body)) ?
  send(address, options) : new Promise((resolve, fail) =>
    held.push({signal: options.signal, fail, release: () => resolve(send(address, options))}));
"""


class Page:
    def __init__(self, driver, downloads, log=None):
        self.driver, self.downloads, self.log = driver, downloads, log
        self.seen = 0

    def errors(self):
        """Of scripts, since the last call."""
        if not self.log:
            return [entry for entry in self.driver.get_log("browser") if entry["source"] != "network"]
        text = self.log.read_text()
        new, self.seen = text[self.seen:], len(text)
        return re.findall(r"JavaScript error: (?:http|file).*", new)

    def open(self, address):
        self.driver.get(address)
        settle(self.driver, HUNG)

    def __getitem__(self, name):
        return self.driver.find_element(By.ID, name)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def press(self, name):
        self[name].click()
        settle(self.driver, HUNG)

    def type(self, name, *keys):
        self[name].send_keys(*keys)
        settle(self.driver, HUNG)

    def retype(self, name, *keys):
        self[name].send_keys(Keys.CONTROL, "a")
        self.type(name, Keys.DELETE, *keys)

    def enter(self, name, text):
        self.retype(name, text, Keys.ENTER)

    def evaluate(self, x):
        if not self["own-part"].get_property("open"):
            self.all("summary")[0].click()
        for j, entry in enumerate(x):
            self.retype(f"own-{j}", str(entry))
        self.press("evaluate")
        return self["verdict"].text

    def values(self, selector):
        return [field.get_property("value") for field in self.all(selector)]

    def texts(self, selector):
        return self.run("return [...document.querySelectorAll(arguments[0])].map((own) => own.textContent)", selector)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def wait(self, condition):
        WebDriverWait(self.driver, HUNG, 0.02).until(lambda _: condition())

    def view(self, name):
        self.all(f"[data-view={name}]")[0].click()
        settle(self.driver, HUNG)

    def hold(self, condition):
        self.run(GATE, condition)

    def let_go(self, how="release"):
        self.run(f"window.holds = () => false; held.splice(0).forEach((own) => own.{how}())")
        settle(self.driver, HUNG)

    def is_in_sight(self, name):
        return self.run("const box = arguments[0].getBoundingClientRect();"
                        "return box.height > 0 && box.top >= 0 && box.top + 18 <= innerHeight", self[name])

    @contextmanager
    def on_a_phone(self):
        """390 pixels wide."""
        size = self.driver.get_window_size()
        try:
            if self.log:
                self.driver.set_window_size(390, 844)
            else:
                self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                            {"width": 390, "height": 700, "deviceScaleFactor": 1, "mobile": False})
            yield
        finally:
            if self.log:
                self.driver.set_window_size(size["width"], size["height"])
            else:
                self.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})

    def at(self, x, y):
        """In pixels from the picture's middle."""
        self.driver.execute_script("scrollTo(0, 0)")
        return ActionChains(self.driver, duration=0).move_to_element_with_offset(self["picture"], x, y)

    def click(self, x, y):
        self.tap(x, y)
        settle(self.driver, HUNG)

    def tap(self, x, y):
        """A click that does not wait for its answer."""
        self.at(x, y).click().perform()

    def paths(self, selector):
        """Read in one step, since each drawing replaces them."""
        return self.run("return [...document.querySelectorAll(arguments[0])].map((path) => path.getAttribute('d'))",
                        f"#picture path{selector}")

    def outline(self, style):
        return self.paths(f".{style}")[0]

    def shapes(self, style):
        """The corners of each line or dot of exactly this class, in pixels from the picture's middle."""
        size = self["picture"].size
        steps = "".join(self.paths(f"[class='{style}']"))
        return [[(round(float(x) - size["width"] / 2), round(float(y) - size["height"] / 2))
                 for x, y in re.findall(r"(-?[\d.]+) (-?[\d.]+)", shape)] for shape in steps.split("M")[1:]]

    def download(self, button, name):
        path = self.downloads / name
        path.unlink(missing_ok=True)
        self[button].click()
        self.wait(lambda: path.exists() and path.stat().st_size > 0)
        return path.read_text(encoding="utf-8-sig")

    def remains(self):
        return self.texts(".slider .quiet")

    def can_export(self):
        return self["export-json"].is_enabled() or self["export-csv"].is_enabled()

    def choice(self):
        return json.loads(self.download("export-json", "choice.json"))


def answer(build, *arguments):
    return json.loads(subprocess.run([build / "setopt", *arguments, "--json"], check=True, capture_output=True).stdout)


def holds(polyhedron, y):
    return all(sum(a * b for a, b in zip(facet, y)) >= facet[-1] - 1e-5 for facet in polyhedron["facets"])
