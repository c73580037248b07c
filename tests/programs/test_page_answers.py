"""What the page shows belongs to the question on the screen, and it comes without a wait."""
import json

import problems
import pytest
from browsing import exploring, settle
from conftest import HUNG, ROOT
from driving import answer, holds
from selenium.webdriver import ActionChains, Keys

KNAPSACK = ROOT / "examples/problems/knapsack.vlp"


@pytest.fixture(scope="module")
def plants_address(build, power_plants):
    with exploring(build / "setopt", power_plants) as address:
        yield address


@pytest.fixture
def plants(page, plants_address):
    page.open(plants_address)
    return page


def keep(page, *outcomes):
    for k, outcome in enumerate(outcomes):
        page.click(250 - 30 * k, -200)
        for i, entry in enumerate(outcome):
            page.enter(f"kept-{k}-{i}", str(entry))


def test_typing_goes_on_while_answers_arrive(plants):
    keep(plants, (1050, 28))
    plants.retype("kept-0-0", "1020", Keys.TAB)
    ActionChains(plants.driver).send_keys("25", Keys.ENTER).perform()
    settle(plants.driver, HUNG)
    assert plants.choice()["outcomes"] == [[1020, 25]]

    # The press ends the typing, and the page has time to answer before the release.
    plants.click(300, -100)
    plants.retype("kept-0-0", "1030")
    ActionChains(plants.driver, duration=0).click_and_hold(plants["delete-1"]).pause(0.2).release().perform()
    settle(plants.driver, HUNG)
    assert plants.choice()["outcomes"] == [[1030, 25]]


def test_a_mistyped_number_is_refused_beside_its_field(plants):
    keep(plants, (1020, 25))
    plants.enter("bound-0-1", "1400")
    for text in ("400e", "400,5", ""):
        plants.enter("kept-0-0", text)
        assert plants.values("#kept input") == [text, "25"] and "1020 still holds" in plants["kept"].text
    plants.enter("bound-0-1", "400,5")
    assert "“400,5” is no number" in plants["sliders"].text and "1400 still holds" in plants["sliders"].text
    assert plants.choice()["outcomes"] == [[1020, 25]]
    plants.press("undo")
    assert plants.values("#kept input, #bound-0-1") == ["1020", "25", ""] and plants.all("[aria-invalid=true]") == []


def test_a_verdict_stands_only_under_its_numbers(plants):
    assert "Nothing beats it" in plants.evaluate([28.8, 0, 41, 20.2])
    second = plants.evaluate([50, 50, 50, 50])
    assert "Nothing beats it" not in second
    plants.press("undo")
    assert plants.values("#own input") == ["28.8", "0", "41", "20.2"] and "Nothing beats it" in plants["verdict"].text
    plants.type("own-1", "1")
    assert plants["verdict"].text == "" and plants.all("#picture .own") == []
    plants.enter("own-1", "1,5")
    assert "x2: “1,5” is no number" in plants["verdict"].text


def test_an_infeasible_decision_is_explained_and_a_better_one_can_be_taken(plants, build, power_plants):
    assert plants.evaluate([1, 1, 1, 1]).startswith("This decision is not feasible: constraint ")
    assert plants.is_in_sight("verdict")
    known = answer(build, "evaluate", power_plants, "--x", "33.6,0,41,15.4")
    share = float(plants.evaluate([33.6, 0, 41, 15.4]).split("by up to ")[1].split(" %")[0]) / 100
    assert known["gain"] <= share <= 1.1 * known["gain"] and plants.shapes("better") != []
    plants.press("adopt")
    choice = plants.choice()
    better = answer(build, "evaluate", power_plants, "--x", ",".join(map(repr, choice["x"])))
    assert choice["minimal"] and better["is_minimizer"] and plants.shapes("chosen") != []
    assert all(holds(better["value"], y) for y in known["value"]["vertices"])


def test_nothing_stays_of_an_earlier_question(plants):
    def is_blank():
        return not plants.can_export() and plants.all("#picture .reach, #picture .chosen, #choice td") == []

    keep(plants, (1020, 25))
    plants.enter("kept-0-0", "900")
    assert "No decision keeps" in plants["message"].text and is_blank() and plants.remains() == ["Nothing remains"] * 2

    plants.hold("kind === 'choose'")
    plants["kept-0-0"].send_keys(Keys.CONTROL, "a")
    plants["kept-0-0"].send_keys("1030", Keys.ENTER)
    plants.let_go("fail")
    assert "does not answer" in plants["message"].text and is_blank()
    assert plants.remains() == ["What remains is not known"] * 2
    plants.press("retry")
    assert plants.choice()["outcomes"] == [[1030, 25]] and plants["message"].text == ""


def test_bounds_hide_a_decision_that_they_exclude(plants):
    plants.press("row-2")  # for the least instability, at a high cost
    plants.enter("bound-0-1", "1000")
    assert not plants.can_export() and plants.all("#picture .chosen") == [] and "hidden" in plants["choice"].text
    plants.press("undo")
    assert plants["choice-title"].text == "Minimizer 3"


def test_a_second_click_waits_for_the_reach_of_the_first(plants):
    plants.click(165, 71)
    plants.click(-300, 150)
    patient = plants.choice()["outcomes"]
    plants.press("clear")
    plants.driver.refresh()
    settle(plants.driver, HUNG)
    plants.hold("kind === 'choose'")
    plants.tap(165, 71)
    plants.tap(-300, 150)
    plants.wait(lambda: "1 click waits" in plants["busy"].text)
    plants.let_go()
    assert plants.choice()["outcomes"] == [pytest.approx(y) for y in patient] and len(patient) == 2


@pytest.mark.parametrize("place", [(-300, 150), (-30, 100), (250, -200)])
def test_a_first_answer_needs_no_solver_and_its_gap_holds(plants, build, power_plants, place):
    plants.hold("kind !== 'progress'")
    plants.tap(*place)
    plants.wait(plants.can_export)
    first = plants.choice()
    truth = answer(build, "evaluate", power_plants, "--x", ",".join(map(repr, first["x"])))
    assert holds(truth["value"], first["outcomes"][0]) and truth["gain"] <= first["minimality_gap"] + 1e-7
    assert first["minimal"] == (first["minimality_gap"] == 0) == ("Nothing beats it by" not in plants["choice"].text)
    assert all(text.startswith("Known to remain") for text in plants.remains())
    plants.let_go()
    assert plants.choice()["minimal"] and all(text.startswith("Remains") for text in plants.remains())


def test_outcomes_that_no_known_decision_holds_get_any_decision_first(plants, build, power_plants):
    plants.click(165, 71)
    plants.hold("kind === 'choose' && body.gap !== 1000")
    plants.tap(400, 240)
    plants.wait(lambda: plants["choice-title"].text.startswith("First answer"))
    first = plants.choice()
    truth = answer(build, "evaluate", power_plants, "--x", ",".join(map(repr, first["x"])))
    assert len(first["outcomes"]) == 2 and all(holds(truth["value"], y) for y in first["outcomes"])
    assert truth["gain"] <= first["minimality_gap"] + 1e-7


def test_a_slow_question_is_put_roughly_and_can_be_cancelled(plants):
    def are_aborted():
        return plants.run("return held.map(({signal}) => signal.aborted)")

    plants.hold("kind === 'choose' && !body.gap")
    plants.tap(-300, 150)
    plants.wait(lambda: plants["choice-title"].text.startswith("Chosen"))
    rough = plants.choice()
    assert rough["minimality_gap"] <= 0.01 and are_aborted() == [False]
    plants.press("cancel")
    assert are_aborted() == [True] and plants.choice() == rough
    plants["retry"].click()
    plants.wait(lambda: len(are_aborted()) == 2)
    plants.press("clear")
    assert are_aborted() == [True, True]
    plants.press("row-0")
    assert plants.choice()["minimal"]


def test_what_is_shown_can_be_typed_back(plants):
    rows = [plants.texts(f"#table tbody tr:nth-child({k + 1}) td")[1:] for k in range(8)]
    for k in (1, 2, 6):
        plants.enter("bound-0-1", rows[k][0])
        plants.enter("bound-1-1", rows[k][1])
        assert plants.texts("#table tbody button") == [str(k + 1)] and plants["message"].text == ""
        assert "it is a minimizer" in plants.evaluate(rows[k][2:])
    plants.press("clear")
    for k in (0, 3, 4, 5, 7):
        for button in (f"row-{k}", "copy-choice", "evaluate"):
            plants.press(button)
        assert plants.values("#own input") == rows[k][2:] and "it is a minimizer" in plants["verdict"].text

    plants.press("clear")
    plants.click(400, 240)  # beyond the end of the front
    assert plants.values("#kept input")[1] == "0" and not any("e-" in text for text in plants.texts("aside td"))
    plants.press("take-bounds")
    plants.press("take-bounds")
    assert "already kept" in plants["message"].text and len(plants.all("#kept tbody tr")) == 2
    plants.press("clear")
    plants.click(165, 71)
    plants.enter("bound-0-1", plants.remains()[0].split()[1])
    assert plants.remains()[1].startswith("Remains")


def test_a_click_on_a_vertex_gives_the_decision_that_it_names(plants, build, tmp_path):
    def check(page, dots):
        for x, y in dots:
            page.at(x + 2, y + 2).perform()
            number = page["readout"].text.split(":")[0].lstrip("#")
            page.click(x + 2, y + 2)
            assert page["choice-title"].text.split()[1] == number
            page.press("clear")

    check(plants, [dot for dot, in plants.shapes("vertex")][2:4])
    path = tmp_path / "packing.vlp"
    path.write_text(problems.packing(4, 5, 10))
    with exploring(build / "setopt", path) as address:
        plants.open(address)
        plants.view("plane")
        check(plants, [dot for dot, in plants.shapes("vertex")][::9][:4])


def test_a_pick_never_leaves_the_bounds(page, build):
    with exploring(build / "setopt", KNAPSACK) as address:
        page.open(address)
        for i, bound in enumerate(("17", "16", "16")):
            page.enter(f"bound-{i}-0", bound)
        for view in ("space", "parallel"):
            page.view(view)
            page.click(0, 0)
            assert "No vertex" in page["message"].text and not page.can_export()
        page.press("take-bounds")
        assert all(y >= bound - 1e-7 for y, bound in zip(page.choice()["outcomes"][0], (17, 16, 16)))
        page.enter("bound-0-0", str(page.choice()["outcomes"][0][0] + 0.01))
        assert not page.can_export()


def test_under_a_general_cone_a_pick_keeps_the_bounds_or_says_that_it_cannot(page, build, tmp_path):
    """The front is the segment from (0, 4) to (4, 0), and (5, 1) is beaten."""
    path = tmp_path / "cone.vlp"
    path.write_text(problems.vlp("min", [({0: 1, 1: 1}, "l 4")], ["d 0 6"] * 2, [{0: 1}, {1: 1}],
                                 [{0: 3, 1: 1}, {0: 1, 1: 3}]))
    with exploring(build / "setopt", path) as address:
        page.open(address)
        page.enter("bound-0-0", "1")
        page.enter("bound-1-0", "2")
        page.press("take-bounds")
        (a, b), = page.choice()["outcomes"]
        assert a >= 1 - 1e-7 and b >= 2 - 1e-7 and a + b == pytest.approx(4)
        page.enter("bound-0-0", "5")
        page.press("take-bounds")
        assert "outside the bounds" in page["message"].text and not page.can_export()


def test_what_remains_has_no_limit_but_the_true_one(page, build, tmp_path):
    unbounded, steep = tmp_path / "unbounded.vlp", tmp_path / "steep.lp"
    unbounded.write_text(problems.vlp("min", [({0: 1, 1: 1}, "l 0"), ({0: 1, 1: 2}, "l 1")], ["f", "l 0"],
                                      [{0: 1}, {1: 1}]))
    with exploring(build / "setopt", unbounded) as address:
        page.open(address)
        assert page.remains() == ["Remains: any value", "Remains: 0 or more"]
        page.enter("bound-0-1", "-3e6")
        assert page.remains() == ["Remains: -3000000 or less", "Remains: 3000000 or more"]
        page.press("take-bounds")
        assert page.choice()["outcomes"] == [pytest.approx([-3e6, 3e6])]

    # Who builds nothing can still avoid all harm, at 50,000 times the front's extent.
    steep.write_text("Minimize multi-objectives\n cost: built + 50000 bought\n harm: harm_left\nSubject To\n"
                     " need: built + bought + harm_left >= 1\nEnd\n")
    with exploring(build / "setopt", steep, "--decisions", "built") as address:
        page.open(address)
        keep(page, (0, 1))
        assert page.remains() == ["Remains: 0 or more"] * 2
        page.enter("bound-1-1", "0.5")
        assert page.remains()[0] == "Remains: 25000 or more"


def test_a_stopped_solve_claims_no_minimizers(page, build, power_plants, tmp_path):
    file = tmp_path / "page.html"
    answer(build, "solve", power_plants, "--plot", file)
    head, rest = file.read_text().split('type="application/json">')
    data, tail = rest.split("</script>", 1)
    data = json.loads(data)
    data["result"].update(status="stopped", gap=None, minimality_gap=None)
    for k, item in enumerate(data["result"]["solution"]):
        item.update(minimal=False, minimality_gap=0.25 if k == 1 else None)
    file.write_text(f'{head}type="application/json">{json.dumps(data)}</script>{tail}')
    page.open(file.as_uri())
    assert "8 decisions, none of them proven minimal" in page["summary"].text
    assert page.remains()[0].startswith("Known to remain")
    for k, gap, words in ((0, None, "not proven"), (1, 0.25, "by more than 25 %")):
        page.press(f"row-{k}")
        choice = page.choice()
        assert (choice["status"], choice["minimal"], choice["minimality_gap"]) == ("stopped", False, gap)
        assert words in page["choice"].text
    assert page.download("export-csv", "choice.csv").splitlines()[1].endswith(",false,0.25")
