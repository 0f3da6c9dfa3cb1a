"""A user's actions, by the page's routes and hooks alone, so that they outlast a change of layout."""

import json
import os
import subprocess
import time
from pathlib import Path

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

COMMAND = os.environ.get("CALC1065", "target/release/calc1065")

# WebKit's driver gives no console, so the page keeps its own list.
WATCH = """window.faults = [];
addEventListener('error', (event) => faults.push(event.message));
addEventListener('unhandledrejection', (event) => faults.push(String(event.reason)));
addEventListener('calc1065-fault', (event) => faults.push(String(event.detail)));
addEventListener('securitypolicyviolation', (event) => faults.push('blocked ' + event.blockedURI));"""
RESULT = """return [document.querySelector('[data-status]')?.dataset.status, Object.fromEntries(
  [...document.querySelectorAll('[data-output]')].map(({ dataset }) => [dataset.output, Number(dataset.value)]))]"""


def calc1065(*arguments):
    """What the command says as JSON, for a pass or a fail."""
    done = subprocess.run([COMMAND, *map(str, arguments), "--json"], capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout)


def until(probe, seconds=30):
    """The probe's first true answer, or else its last."""
    end = time.monotonic() + seconds
    while not (found := probe()) and time.monotonic() < end:
        time.sleep(0.05)
    return found


class App:
    def __init__(self, driver, site, folder):
        self.driver, self.site, self.folder, self.run = driver, site, folder, driver.execute_script
        driver.get(site.url)
        self.find("main h1")
        self.run(WATCH)

    def find(self, selector, by=By.CSS_SELECTOR):
        found = until(lambda: self.driver.find_elements(by, selector))
        assert found, f"there is no {selector}"
        return found[0]

    def check_for_faults(self):
        assert self.run("return window.faults") == []

    def leave_by(self, script, *arguments):
        self.run("document.querySelector('main h1').dataset.old = ''")
        self.run(script, *arguments)
        self.find("main h1:not([data-old])")

    def open(self, route):
        self.leave_by("location.hash = arguments[0]", f"#/{route}")

    def reload(self):
        """Not by the driver, whose own way fails offline in Firefox."""
        self.check_for_faults()
        self.leave_by("setTimeout(() => location.reload())")
        self.run(WATCH)

    def press(self, label):
        """By the keyboard, since a click is aimed at a place, and the page may still be moving."""
        self.find(f"//button[contains(., '{label}')]", By.XPATH).send_keys(Keys.ENTER)

    def follow(self, label):
        """Presses a button that leads to another form."""
        self.run("document.querySelector('main h1').dataset.old = ''")
        self.press(label)
        self.find("main h1:not([data-old])")

    def fill(self, inputs, tables=None):
        for name, text in inputs.items():
            field = self.find(f'[data-input="{name}"]')
            self.run("arguments[0].scrollIntoView({ block: 'center' })", field)
            if field.tag_name == "select":
                Select(field).select_by_value(text)
            else:
                self.run("arguments[0].focus(); arguments[0].select()", field)
                field.send_keys(text)
        for name, path in (tables or {}).items():
            self.find(f'[data-table="{name}"]').send_keys(str(Path(path).resolve()))

    def by_command(self, procedure, inputs, tables):
        """The status and the outputs that the command gives."""
        files = {name: {"file": str(Path(path).resolve())} for name, path in tables.items()}
        job = self.folder / "job.json"
        job.write_text(json.dumps({"procedure": procedure, "inputs": inputs, "tables": files}))
        result = calc1065("run", job)
        return result["status"], {name: output["value"] for name, output in result["outputs"].items()}

    def expect(self, status, outputs, tolerance=1e-9):
        def shown():
            own, values = self.run(RESULT)
            return own, {name: values.get(name) for name in outputs}

        assert outputs
        expected = (status, pytest.approx(outputs, rel=tolerance, abs=1e-12))
        until(lambda: shown() == expected)
        assert shown() == expected, self.find("[data-status]").text

    def work_out(self, procedure, inputs, tables):
        """Fills in a form, and holds every output to the command's. Gives those."""
        self.open(procedure)
        self.fill(inputs, tables)
        result = self.by_command(procedure, inputs, tables)
        self.expect(*result)
        return result

    def expect_text(self, words):
        def text():
            return self.run("return document.body.innerText")

        assert until(lambda: words in text()), text()
