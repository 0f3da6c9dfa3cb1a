"""The report on paper."""

import base64
import io

import jobs
from pypdf import PdfReader
from selenium.webdriver.common.print_page_options import PrintOptions


def last_lines(app, height):
    """The lowest line of text on each page, without its spaces. The page's height is in cm."""
    options = PrintOptions()
    options.page_height = height
    for page in PdfReader(io.BytesIO(base64.b64decode(app.driver.print_page(options)))).pages:
        yield "".join(page.extract_text(extraction_mode="layout").strip().splitlines()[-1].split())


def test_no_heading_ends_a_page_wherever_the_pages_break(firefox):
    firefox.work_out(*jobs.SSV)
    firefox.run("dispatchEvent(new Event('beforeprint'))")
    headings = firefox.run(
        """return [...document.querySelectorAll('.report :is(h2, tr:has(> th))')]
             .map((heading) => heading.textContent.replace(/\\s/g, ''))"""
    )
    assert "Calibrationpoints,asread" in headings
    for height in [29.7, 27.94, *range(15, 27)]:
        lines = list(last_lines(firefox, height))
        assert "Calculatedbycalc1065" in lines[-1]
        assert not set(lines) & set(headings), f"on a page of {height} cm"
