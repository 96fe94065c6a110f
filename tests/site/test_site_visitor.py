"""Every kind of page in Chromium, under a sub-path: access, width, weight, print and search."""

import gzip
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from building import HOSTILE
from playwright.sync_api import expect
from visiting import NARROW, WIDE, visiting

POINT = "#from=ITRF2020@2010.0&to=ETRF2000@2010.0&xyz=4027893.6750,307045.9069,4919475.1721"
KINDS = ["", "stations/", "stations/S001/", "parameters/", "map/", f"convert/{POINT}", "downloads/"]
KINDS += ["gis/", "quality/", "method/", "releases/", "changes/", "404.html"]
WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]


def violations(page):
    options = {"runOnly": {"type": "tag", "values": WCAG}, "resultTypes": ["violations"]}
    found = Axe().run(page, options=options).response["violations"]
    return [(rule["id"], rule["nodes"][0]["html"][:200]) for rule in found]


def open_fully(page, path):
    page.goto(path or "./")
    if path == "map/":
        expect(page.locator(".map-picture")).to_be_hidden()
    page.evaluate("document.querySelector('main details')?.setAttribute('open', '')")


@pytest.mark.parametrize(
    ("site", "scheme", "viewport"),
    [
        ("example_url", "light", WIDE),
        ("example_url", "dark", NARROW),
        ("awkward_url", "light", NARROW),
        ("awkward_url", "dark", WIDE),
    ],
    ids=["example-light-wide", "example-dark-narrow", "greek-light-narrow", "greek-dark-wide"],
)
def test_no_wcag_violation_sideways_scroll_or_console_error(
    browser, request, site, scheme, viewport
):
    url = request.getfixturevalue(site)
    paths = KINDS + (["about/", "releases/2025.1/"] if site == "example_url" else [])
    with visiting(browser, url, color_scheme=scheme, viewport=viewport) as page:
        for path in paths:
            open_fully(page, path)
            assert violations(page) == [], path
            assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"], path


def test_a_station_page_weighs_under_30_kb_with_all_that_it_loads(
    browser, example_site, example_url
):
    with visiting(browser, example_url) as page:
        page.goto("stations/S001/", wait_until="networkidle")
        paths = {re.sub("/$", "/index.html", path) for path in [*page.requested, "assets/icon.svg"]}
    assert "data/locator.svg" in paths
    assert sum(len(gzip.compress((example_site / path).read_bytes())) for path in paths) < 30_000


def test_a_station_with_solutions_prints_on_one_sheet(browser, example_site, example_url):
    pages = (example_site / "stations").glob("*/index.html")
    longest = max(pages, key=lambda path: path.stat().st_size).parent.name
    with visiting(browser, example_url) as page:
        page.goto(f"stations/{longest}/")
        for paper in ("A4", "Letter"):
            assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 700, "height": 1000})  # A4 within its margins
        assert page.evaluate("document.documentElement.scrollWidth") == 700


def test_x_y_z_pasted_as_a_latitude_switches_the_converter_s_form(browser, example_url):
    with visiting(browser, example_url) as page:
        page.goto("convert/")
        page.fill("[name=lat_deg]", "4606000.1 2024000.2 3904000.3")
        page.keyboard.press("Tab")
        expect(page.locator("[name=z_m]")).to_be_visible()
        expect(page.locator("[name=z_m]")).to_have_value("3904000.3")


def test_search_finds_stations_and_pages_by_keyboard_alone(browser, example_url):
    with visiting(browser, example_url) as page:
        page.goto("method/")
        for _ in range(4):
            page.keyboard.press("Tab")
        page.keyboard.type("simulated 107")
        expect(page.locator(".search-results a")).to_have_text(["S107 Simulated 107"])
        assert violations(page) == []
        page.keyboard.press("ArrowDown")
        page.keyboard.press("Enter")
        expect(page.locator("h1")).to_contain_text("S107")
        for query, address in (
            ("angular speed", "parameters/"),
            ("about", "about/"),
            ("tm07", "convert/"),
            ("kml", "downloads/"),
        ):
            page.wait_for_load_state()
            page.fill("header [name=q]", query)
            page.keyboard.press("Enter")
            expect(page).to_have_url(example_url + address)


def test_the_version_switcher_keeps_the_section(browser, example_url):
    with visiting(browser, example_url) as page:
        page.goto("parameters/")
        page.click(".versions summary")
        page.click(".versions >> text=2025.1")
        expect(page).to_have_url(f"{example_url}releases/2025.1/parameters/")
        expect(page.locator(".status")).to_contain_text("Version 2025.1 is superseded")


def test_a_pipeline_can_be_copied(browser, example_url):
    with visiting(browser, example_url, permissions=["clipboard-read", "clipboard-write"]) as page:
        page.goto("parameters/")
        page.locator(".copyable button").first.click()
        expect(page.locator(".copyable button").first).to_have_text("Copied")
        assert page.evaluate("navigator.clipboard.readText()") == page.inner_text(".copyable pre")


def test_text_that_looks_like_code_stays_text(browser, awkward_url):
    with visiting(browser, awkward_url) as page:
        page.goto("./")
        expect(page.locator("h1")).to_have_text("<b>x</b> {{ 7*7 }} </script>")
        assert page.locator("a[href^=javascript]").count() == 0
        for code in HOSTILE:
            page.wait_for_load_state()
            page.fill("header [name=q]", code)
            page.keyboard.press("Enter")
            expect(page.locator("h1")).to_have_text(re.compile(f"^{re.escape(code)}( |$)"))
        page.goto("stations/?q=<b>")
        expect(page.locator("tbody tr")).to_have_count(2)
        expect(page.locator("tbody")).to_contain_text("Όχι: <i>why</i> {detail}")
        page.fill("header [name=q]", "αθηνα")
        expect(page.locator(".search-results a").first).to_contain_text("Αθήνα")
