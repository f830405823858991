"""`validate` on a scenario whose ids and file names try to pass for markup, formulas and mathtext."""

import base64
import csv
import datetime
import io
import json
import os
import re
import shutil
import zipfile
from pathlib import Path
from xml.sax.saxutils import quoteattr

import pytest
from matplotlib.image import imread
from python_calamine import CalamineWorkbook

from sumo_lwre import InputError, validate
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.plan_file import plan_json

EDGE = "=$^^$[red]{{7*7}}"
SIGNAL = "@$_$<b>"
STREET = "<script>document.title='run'</script><img src=x>"
CONFIG = "<i>$^$&amp;.sumocfg"
SECTIONS = ("caps", "map", "corridor", "fit", "model")
CALIBRATION = Path(__file__).parents[1] / "model" / "calibration-v1.json"


@pytest.fixture(scope="module")
def hostile(make_config) -> Path:
    """The configuration, beside a plan that favours the busy road, with one cap that holds and one that cannot."""
    config = make_config()
    net = config.with_name("g.net.xml")
    text = net.read_text().replace('<edge id="A0B0"', f'<edge name={quoteattr(STREET)} id="A0B0"').replace("A0B0", EDGE)
    for attribute in ("tl", "tlLogic id"):
        text = text.replace(f'{attribute}="B0"', f"{attribute}={quoteattr(SIGNAL)}")
    net.write_text(text)
    scenario = load_scenario(config, folder=config.parent)
    timings = {"A0": Timing.periodic((16, 3, 23, 3), 0, 0), SIGNAL: Timing.periodic((5, 3, 79, 3), 0, 0)}
    plan = Plan(timings, (Cap("CO2", (EDGE,), 1e5), Cap("CO2", (), 10.0)))
    config.with_name("plan.json").write_text(plan_json(plan, scenario))
    config.with_name("plan.add.xml").write_text(programs_xml(scenario, plan))
    return Path(shutil.copy(config, config.with_name(CONFIG)))


@pytest.fixture(scope="module")
def result(hostile):
    more = {"project": STREET, "author": EDGE, "reserve": False}
    return validate(
        hostile, plan=hostile.with_name("plan.json"), runs=3, workers=1, output=hostile.with_name("out"), **more
    )


def table(result, name: str) -> list[dict[str, str]]:
    with result.files[0].with_name(f"report-{name}.csv").open(newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def test_the_figures_are_those_of_plain_sumo_on_the_same_seeds(result, hostile, yardstick, tmp_path):
    for path in hostile.parent.glob("*.*"):  # SUMO's own log of this signal, which the yardstick reads, is not XML
        (tmp_path / path.name).write_text(path.read_text().replace(quoteattr(SIGNAL), '"B0"'))
    seeds, measures = ",".join(map(str, result.summary["seeds"])), result.summary["measures"]
    for side, programs in (("before", ()), ("after", (tmp_path / "plan.add.xml",))):
        plain = yardstick(tmp_path / "g.sumocfg", *programs, seeds=seeds)
        assert measures["delay"][side]["mean"] == pytest.approx(plain["delay"])
        assert measures["CO2"][side]["mean"] == pytest.approx(plain["CO2"] * plain["due"], rel=0.03)
    whole = yardstick(tmp_path / "g.sumocfg", tmp_path / "plan.add.xml", "--whole-trips", seeds=seeds)
    assert result.summary["whole_trips"]["delay"]["after"]["mean"] == pytest.approx(whole["delay"])
    assert result.summary["whole_trips"]["NOx"]["after"]["mean"] == pytest.approx(whole["NOx"] * whole["due"])
    assert [cap["runs_held"] for cap in result.summary["caps"]] == [3, 0]
    assert result.verdict.startswith("The plan cuts delay by")
    assert result.verdict.endswith("but breaks 1 of its 2 emission caps.")


def test_the_model_is_set_beside_the_runs_of_the_same_programs(result):
    rows = {row["programs"]: row for row in table(result, "model") if row["edge"] == "left0A0"}
    assert float(rows["before"]["sumo_occupancy"]) > 1.2 * float(rows["after"]["sumo_occupancy"])
    for row in rows.values():
        for quantity in ("veh_per_h", "occupancy", "CO2_g"):
            assert float(row[f"model_{quantity}"]) == pytest.approx(float(row[f"sumo_{quantity}"]), rel=0.15)


def test_the_csv_files_hold_the_numbers_and_no_formula(result):
    assert json.loads(result.files[1].read_text()) == result.summary
    delay = table(result, "comparison")[0]
    assert float(delay["change_ci95"]) == pytest.approx(result.summary["measures"]["delay"]["change"]["ci95"])
    assert table(result, "caps")[0]["edges"] == f"'{EDGE}"
    assert f"'{SIGNAL}" in {row["signal"] for row in table(result, "signal-states")}
    for path in (path for path in result.files if path.suffix == ".csv" and path.name != "report-observed.csv"):
        cells = [cell for row in table(result, path.stem.removeprefix("report-")) for cell in row.values()]
        assert cells and not [cell for cell in cells if cell.startswith(("=", "@"))], path.name


def test_the_workbook_has_real_numbers_and_keeps_text_as_text(result):
    book = CalamineWorkbook.from_path(result.files[-1])
    overview, first, second = (book.get_sheet_by_index(n).to_python() for n in range(3))
    assert SIGNAL in second[0][0] and SIGNAL in overview[-1][1]
    greens = next(row for row in first if row[:2] == ["After", "Green"])
    assert greens[2:7] == [datetime.timedelta(0), 45, 0, 16, 23]
    delays = [float(row["delay_s"]) for row in table(result, "movements") if row["delay_s"] and row["signal"] == "A0"]
    numbers = [cell for row in first for cell in row if isinstance(cell, float)]
    assert delays and all(pytest.approx(delay, rel=1e-4) in numbers for delay in delays)
    with zipfile.ZipFile(result.files[-1]) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_the_page_in_a_browser(result):
    missing = pytest.fail if os.environ.get("LWRE_REQUIRE_BROWSER") == "1" else pytest.skip
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        missing("there is no chromium on PATH")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        missing("playwright is not installed")

    address, requests, errors = result.files[0].as_uri(), [], []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(address)
        images = page.evaluate(
            "[...document.images].map(i => [i.closest('section').id, i.naturalWidth, i.clientHeight, i.alt, i.src])"
        )
        title, text = page.title(), page.inner_text("body")
        injected = page.locator("script, i, td b, svg b").count()
        links = page.evaluate("[...document.querySelectorAll('.key-map a')].map(a => a.getAttribute('href'))")
        targets = [page.locator(link).count() for link in links]
        arrows = page.locator("#sheet-1 .stage").first.locator(".head").count()
        pages = [len(re.findall(rb"/Type /Page\b", page.pdf()))]
        page.add_style_tag(content=".sheet { display: none }")
        pages.append(len(re.findall(rb"/Type /Page\b", page.pdf())))

    assert [url for url in requests if not url.startswith("data:")] == [address]
    assert errors == []
    assert tuple(section for section, *_ in images) == SECTIONS
    for section, width, height, description, data in images:
        pixels = imread(io.BytesIO(base64.b64decode(data.partition(",")[2])))[..., :3]
        assert width > 1000 and height > 150 and description, section
        assert (pixels.max(axis=2) - pixels.min(axis=2) > 0.2).sum() > 500, f"{section} has no data in colour"
    assert injected == 0
    assert (links, targets) == (["#sheet-1", "#sheet-2", "#caps"], [1, 1, 1])
    assert arrows == 8  # two approaches, each with three turns and a U-turn
    assert pages[0] - pages[1] == 2
    assert title.endswith(CONFIG)
    assert all(words in text for words in (result.verdict, CONFIG, EDGE, SIGNAL, STREET))


def test_without_a_plan_the_own_programs_are_reported_with_a_given_calibration(tiny_config, cli, tmp_path):
    done = cli("validate", tiny_config, "--runs", 2, "--workers", 1, "--calibration", CALIBRATION)
    assert done.returncode == 0, done.stderr
    summary = json.loads((tmp_path / "lwre-out" / "summary.json").read_text())
    delay = summary["whole_trips"]["delay"]
    assert delay["after"] is None
    assert done.stdout.startswith(f"Under the existing programs, a vehicle loses {delay['before']['mean']:.1f} s")
    page = (tmp_path / "lwre-out" / "report.html").read_text(encoding="utf-8")
    assert page.count("<img") == len(SECTIONS) - 1
    assert CALIBRATION.name in page


def test_bad_input_is_refused_before_any_run(hostile, tiny_config, tmp_path):
    for config, options, message in (
        (tiny_config, {"runs": 1}, "--runs 1"),
        (tiny_config, {"plan": hostile.with_name("plan.json")}, "another network"),
        (hostile, {"calibration": CALIBRATION}, "another network"),
        (hostile, {"calibration": hostile.with_name("plan.json")}, "not a calibration file"),
    ):
        with pytest.raises(InputError, match=message):
            validate(config, output=tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()
