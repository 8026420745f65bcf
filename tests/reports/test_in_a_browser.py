"""The HTML report in headless Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

import dassa
from dassa.engine.markets.dassa.example.inputs import Recipe
from dassa.pipeline.examples import write_synthetic

CHROMIUM = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium on the PATH, or its path in CHROMIUM")
def test_a_full_day_s_filters_and_links_work(tmp_path):
    write_synthetic(tmp_path / "case", Recipe(periods=None, units=8, most_steps=2, invalid_bids=5, settled=False))
    prices = tmp_path / "case/published_prices.csv"
    heading, *rows = prices.read_text().splitlines()
    firsts = [next(row for row in rows if row.startswith(f"2027-06-15,{period},POR,up")) for period in (3, 40)]
    prices.write_text("\n".join([heading, *(f"{row}1" if row in firsts else row for row in rows)]))
    audit = dassa.audit(tmp_path / "case", monitor=False)
    audit.write(tmp_path / "out", pdf=False)
    assert (audit.summary.auctions, audit.summary.breaches) == (576, 2)

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-background-networking"])
        page, errors = browser.new_page(), []
        page.on("pageerror", lambda error: errors.append(error))
        page.goto((tmp_path / "out/report.html").as_uri())
        shown = page.locator("article.finding:not([hidden])")
        assert shown.count() == len(audit.findings) > 100

        page.select_option("select[name=severity]", "breach")
        assert [each.get_attribute("data-period") for each in shown.all()] == ["3", "40"]
        page.fill("input[name=words]", "no such words")
        assert page.inner_text("#count") == f"0 of {len(audit.findings)} shown"

        page.click("td.breach a[title^='Period 40']")
        assert {each.get_attribute("data-period") for each in shown.all()} == {"40"}
        shown.first.get_by_text("supply curve").click()
        assert page.locator(":target svg.curve").is_visible()
        page.locator("a[href='#f1']").first.click()
        assert page.locator("#f1:target").is_visible()

        dead = "[...document.querySelectorAll('a')].filter(a => !document.getElementById(a.hash.slice(1))).length"
        assert (page.evaluate(dead), errors) == (0, [])
