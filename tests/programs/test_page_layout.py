"""What the page shows can be found and read. These use the file on disk, which needs no server."""
import csv
import json
from xml.etree import ElementTree

import problems
import pytest
from browsing import exploring
from driving import answer

# The texts of the picture that are cut by its edge, or that run into another. Slanted ones have no tight box.
CLASHES = """
const frame = document.getElementById('picture').getBoundingClientRect();
const texts = [...document.querySelectorAll('#picture text')].filter((own) => own.textContent !== '');
const isUpright = (own) => !/rotate\\((?!-?90 )/.test(own.getAttribute('transform'));
return texts.filter((own) => {
  const a = own.getBoundingClientRect();
  return a.left < frame.left - 2 || a.right > frame.right + 2 || a.top < frame.top - 2 || a.bottom > frame.bottom + 2 ||
    texts.some((other, k, all, b = other.getBoundingClientRect()) => other !== own && isUpright(own) &&
      isUpright(other) && a.left < b.right - 2 && b.left < a.right - 2 && a.top < b.bottom - 2 && b.top < a.bottom - 2);
}).map((own) => own.textContent);
"""
IS_TOO_WIDE = "return document.documentElement.scrollWidth > document.documentElement.clientWidth"


def opened(page, build, path, text, *options):
    path.write_text(text)
    file = path.with_suffix(".html")
    result = answer(build, "solve", path, *options, "--plot", file)
    page.open(file.as_uri())
    return result


def test_pins_are_compared_unpinned_and_exported(page, build, tmp_path):
    result = opened(page, build, tmp_path / "wide.vlp", problems.packing(4, 25, 150))
    rows = [item["x"] for item in result["solution"]]
    varying = [j for j in range(150) if len({x[j] for x in rows}) > 1]
    top = page["table"].location["y"]
    pins = [0, 20, 49]
    for k in pins:
        page.run("arguments[0].scrollIntoView({block: 'center'})", page[f"pin-{k}"])
        page.press(f"pin-{k}")
    differing = [j for j in range(150) if len({f"{rows[k][j]:.9g}" for k in pins}) > 1]
    assert page["table"].location["y"] == top and max(differing) > varying[30]
    assert page.texts("#pinned tbody th")[4:] == [f"x{j + 1}" for j in differing]

    exported = json.loads(page.download("pins-json", "pins.json"))["pins"]
    assert [(pin["number"], pin["x"]) for pin in exported] == [(k + 1, rows[k]) for k in pins]
    table = list(csv.reader(page.download("pins-csv", "pins.csv").splitlines()))
    assert [[float(cell) for cell in line] for line in table[1:]] == [
        [*result["image"]["vertices"][k], *rows[k], k + 1] for k in pins]
    assert len(ElementTree.fromstring(page.download("export-svg", "picture.svg"))) > 10

    for button in ("sort-2", "next"):
        page.run("arguments[0].scrollTop = 300", page["table"])
        page.press(button)
        assert page["table"].get_property("scrollTop") == 0
    page.enter("bound-0-0", "1e9")
    page.press("unpin-20")
    assert page.all("#table tbody tr") == [] and page.texts("#pinned thead button") == ["#1\u00a0×", "#50\u00a0×"]


@pytest.mark.parametrize("count", [2, 3, 8])
def test_long_names_and_large_numbers_fit_on_a_phone(page, build, tmp_path, count):
    stem = "the_expected_total_of_all_regions_and_all_years"
    names = [f"{stem}_{i}_{stem}" if i < 2 else f"{stem}_{stem}_{i}" for i in range(count)]
    total = " + ".join(f"{1 + 2 * i} u_{name}" for i, name in enumerate(names))
    text = "\n".join(["Minimize multi-objectives", *(f" {name}: 23976000 u_{name}" for name in names), "Subject To",
                      f" all: {total} >= 1", "End", ""])
    with page.on_a_phone():
        opened(page, build, tmp_path / "long.lp", text)
        assert page.run("return innerWidth") <= 500
        page.press("pin-0")
        page.press("unpin-0")
        for view in {2: [None], 3: ["space", "plane", "parallel"], 8: ["plane", "parallel"]}[count]:
            if view:
                page.view(view)
            assert page.run(CLASHES) == []
            labels = page.texts("#picture .name")
            assert len(set(labels)) == len(labels)
            page.click(0, 0)
            assert page.is_in_sight("choice") and not page.run(IS_TOO_WIDE)
            page.press("undo")
        titles = page.texts("#table thead th")
        assert len(set(titles)) == len(titles) and max(map(len, titles)) < 35
        assert not any("e+" in cell for cell in page.texts("#table td"))


def test_a_large_front_says_that_it_shows_a_sample(page, build, tmp_path):
    opened(page, build, tmp_path / "paraboloid.vlp", problems.paraboloid(60))
    assert "Vertices (one in 2)" in page.texts("#picture text") and len(page.shapes("vertex many")) > 1000


def test_the_words_fit_the_problem(page, build, tmp_path, power_plants):
    path = tmp_path / "point.vlp"
    opened(page, build, path, problems.vlp("min", [], ["l 1"] * 2, [{0: 1}, {1: 1}]))
    assert page["summary"].text == "2 objectives, 1 vertex."
    for problem, deletes in ((path, False), (power_plants, True)):
        with exploring(build / "setopt", problem) as address:
            page.open(address)
            assert "Shift-click" in page["help"].text and ("Delete" in page["help"].text) == deletes
