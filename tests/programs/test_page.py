"""The page in headless browsers, against the real program."""
import csv
import json
import re
from xml.etree import ElementTree

import problems
import pytest
from browsing import exploring, settle
from conftest import HUNG, ROOT
from driving import answer, holds
from selenium.webdriver import Keys

HOSTILE = '<img src=x onerror="window.attacked=1"></script>'
DEPOTS = ROOT / "examples/problems/depots.lp"


def test_choosing_undoing_and_exporting(page, build, power_plants):
    with exploring(build / "setopt", power_plants) as address:
        page.open(address)
        whole = page.outline("reach")
        page.click(165, 71)
        once = page.outline("reach")
        page.click(353, 209)  # outside
        twice = page.outline("reach")
        assert len({whole, once, twice}) == 3

        choice = page.choice()
        evaluation = answer(build, "evaluate", power_plants, "--x", ",".join(map(repr, choice["x"])))
        assert evaluation["is_minimizer"]
        assert len(choice["outcomes"]) == 2 and all(holds(evaluation["value"], y) for y in choice["outcomes"])
        table = list(csv.reader(page.download("export-csv", "choice.csv").splitlines()))
        assert [[float(cell) for cell in row] for row in table[1:]] == [y + choice["x"] for y in choice["outcomes"]]
        assert len(ElementTree.fromstring(page.download("export-svg", "picture.svg"))) > 20

        page.open(address)
        assert page.outline("reach") == twice
        page.press("undo")
        assert page.outline("reach") == once
        page.type("picture", Keys.CONTROL, "z")
        assert page.outline("reach") == whole
        page.press("redo")
        page.press("delete-0")
        assert page.outline("reach") == whole


def test_dragging_zooming_and_the_keyboard(page, build, power_plants):
    with exploring(build / "setopt", power_plants) as address:
        page.open(address)
        page.click(100, -100)
        before = page.choice()["outcomes"]
        page.at(100, -100).click_and_hold().move_by_offset(-20, 20).move_by_offset(-20, 20).release().perform()
        settle(page.driver, HUNG)
        (after,) = page.choice()["outcomes"]
        assert after[0] < before[0][0] and after[1] < before[0][1]
        page.press("undo")
        assert page.choice()["outcomes"] == before

        image = page.outline("image")
        page.press("zoom-in")
        assert page.outline("image") != image
        page.press("fit")
        page.press("clear")
        page.type("picture", Keys.ARROW_RIGHT, Keys.ENTER)
        assert len(page.all("#picture .kept")) == 1
        page.type("picture", Keys.DELETE)
        assert page.all("#picture .kept") == []


def test_the_table_and_a_decision_of_ones_own(page, build, power_plants):
    with exploring(build / "setopt", power_plants) as address:
        page.open(address)
        page.press("sort-1")
        costs = [float(text) for text in page.texts("#table tbody td:nth-child(3)")]
        assert costs == sorted(costs) and len(costs) > 3
        page.press("pin-0")
        page.press("pin-2")
        page.press("row-1")
        assert "Best y1" in page["pinned"].text and len(page.all("#picture .chosen")) > 0
        page.all("summary")[0].click()
        page.press("evaluate")
        assert "Nothing beats it" in page["verdict"].text
        assert "This decision beats it" in page.evaluate([33.6, 0, 41, 15.4])
        page.enter("own-0", "-5")
        assert page["verdict"].text == "This decision is not feasible: x1 must be at least 0."


def test_bounds_and_a_pick_on_a_vector_problem(page, build, tmp_path):
    """The front is that of y1 + y2 + y3 >= 1."""
    path = tmp_path / "simplex.vlp"
    path.write_text(problems.vlp("min", [({0: 1, 1: 1, 2: 1}, "l 1")], ["l 0"] * 3, [{0: 1}, {1: 1}, {2: 1}]))
    with exploring(build / "setopt", path) as address:
        page.open(address)
        wire = page.outline("wire")
        page.at(0, 0).click_and_hold().move_by_offset(40, 10).release().perform()
        settle(page.driver, HUNG)
        assert page.outline("wire") != wire
        page.type("bound-0-1", "0.25", Keys.ENTER)
        page.type("bound-1-1", "0.5", Keys.ENTER)
        assert "Remains: 0.25 or more" in page.all(".slider")[2].text
        page.all("[data-view=plane]")[0].click()
        settle(page.driver, HUNG)
        page.click(400, -250)
        choice = page.choice()
        assert choice["outcomes"][0] == pytest.approx(choice["x"]) and sum(choice["x"]) == pytest.approx(1)
        assert choice["x"][0] <= 0.25 + 1e-6 and choice["x"][1] <= 0.5 + 1e-6
        page.type("bound-2-1", "0.2", Keys.ENTER)
        assert "No outcome" in page["message"].text


def test_a_mixed_front_has_lines_and_picks_only_within_its_pieces(page, build):
    result = answer(build, "solve", DEPOTS)
    model = {name: k for k, name in enumerate(result["variables"])}
    opened = [model[f"open_{site}"] for site in ("north", "east", "south")]
    with exploring(build / "setopt", DEPOTS) as address:
        page.open(address)
        assert "6 pieces" in page["summary"].text and page.all("#picture .image, #picture .reach") == []
        lines = page.shapes("pieces")
        assert len(lines) == sum(len(piece["vertices"]) - 1 for piece in result["front"])
        assert len(page.shapes("hollow")) == sum(sum(piece.get("dominated", [])) for piece in result["front"])

        # From (185, 21) to (210, 19), and then into the gap that follows.
        (left, top), (right, bottom) = lines[2][:2]
        page.click((left + right) // 2, (top + bottom) // 2)
        choice = page.choice()
        (cost, delay), = choice["outcomes"]
        assert 190 < cost < 205 and delay == pytest.approx(21 - (cost - 185) * 2 / 25)
        assert [choice["x"][j] for j in opened] == [0, 1, 1]
        assert choice["x"][model["east_c"]] == pytest.approx((cost - 185) / 25)
        page.click(right + 25, bottom + 10)
        assert page.choice()["outcomes"] == [[210, 19]]

        # The convex hull has points within these bounds, and the front has none.
        page.type("bound-0-1", "160", Keys.ENTER)
        page.type("bound-1-1", "29", Keys.ENTER)
        assert "No outcome" in page["message"].text
        page.enter("bound-0-1", "168")
        assert "Remains: 166 to 168" in page.all(".slider")[0].text
        page.press("take-bounds")
        assert page.choice()["outcomes"] == [pytest.approx([168, 27])]


@pytest.mark.parametrize("options", [[], ["--supported"]])
def test_points_in_space_are_never_joined(page, build, tmp_path, options):
    model, file = tmp_path / "knapsack.lp", tmp_path / "page.html"
    model.write_text(problems.knapsack(3, 14))
    result = answer(build, "solve", model, *options, "--plot", file)
    known = [(piece["vertices"][0], piece["x"][0]) for piece in result.get("front", [])] or [
        (y, item["x"]) for y, item in zip(result["image"]["vertices"], result["solution"])]
    with exploring(build / "setopt", model, *options) as address:
        for source in (address, file.as_uri()):
            page.open(source)
            for view in ("space", "plane"):
                page.all(f"[data-view={view}]")[0].click()
                page.click(10, 20)
                assert page.shapes("pieces") == [] and len(page.shapes("pieces dot")) == len(known) + 1  # the legend's
                assert page.all("#picture .face, #picture .wire, #picture .image") == []
                choice = page.choice()
                assert (choice["outcomes"][0], choice["x"]) in known


def test_an_outcome_that_integer_decisions_keep_within_reach_exists(page, build):
    with exploring(build / "setopt", DEPOTS, "--decisions", "open*") as address:
        page.open(address)
        assert "5 minimizers" in page["summary"].text
        page.click(-190, -60)  # about (153, 27): within the convex hull, but beyond the front
        choice = page.choice()
        assert page["message"].text == "" and set(choice["x"]) <= {0, 1}
        value = answer(build, "evaluate", DEPOTS, "--decisions", "open*", "--x", ",".join(map(str, choice["x"])))
        assert value["is_minimizer"] and holds(value["value"], choice["outcomes"][0])


def test_names_stay_text_in_the_page_and_in_its_file(page, build, tmp_path):
    model, file = tmp_path / "<b>.mof.json", tmp_path / "page.html"
    names = [HOSTILE, "=1+1"]
    total = {"type": "ScalarAffineFunction", "constant": 0,
             "terms": [{"coefficient": 1, "variable": own} for own in names]}
    model.write_text(json.dumps({
        "version": {"major": 1, "minor": 2}, "variables": [{"name": own} for own in names],
        "objective": {"sense": "min", "function": {"type": "VectorOfVariables", "variables": names}},
        "constraints": [{"function": function, "set": {"type": "GreaterThan", "lower": int(function is total)}}
                        for function in [total, *({"type": "Variable", "name": own} for own in names)]]}))
    options = ["--minimize", names[0], "--minimize", names[1]]
    answer(build, "solve", model, *options, "--exact", "--plot", file)
    with exploring(build / "setopt", model, *options) as address:
        for source in (address, file.as_uri()):
            page.open(source)
            page.click(-300, 0)
            assert HOSTILE in page["choice"].text and page["title"].text == model.name
            assert page.all("img, b") == [] and page.driver.execute_script("return window.attacked") is None
            assert next(csv.reader(page.download("export-csv", "choice.csv").splitlines()))[:2] == [HOSTILE, "'=1+1"]
            assert page["take-bounds"].is_displayed() == (source == address)


def test_a_long_solve_shows_progress_and_can_be_stopped(page, build, tmp_path):
    path = tmp_path / "endless.vlp"
    path.write_text(problems.packing(9, 30, 80))
    with exploring(build / "setopt", path, "--threads", "1") as address:
        page.driver.get(address)
        page.wait(lambda: re.match(r"Solving for \d+ s: [1-9]\d* vertices", page["summary"].text))
        page.press("stop")
        assert "was stopped" in page["summary"].text
        page.click(0, 0)
        assert len(page.choice()["x"]) == 80
