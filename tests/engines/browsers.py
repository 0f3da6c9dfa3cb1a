"""Starts Firefox or WebKit, which Playwright can drive only in builds of its own, and serves them the site."""

import contextlib
import functools
import http.server
import os
import shutil
import subprocess
import threading
from pathlib import Path

from selenium import webdriver

# No telemetry, updates or name look-ups: the site is at 127.0.0.1.
QUIET_FIREFOX = {
    **dict.fromkeys(
        """app.normandy.enabled app.shield.optoutstudies.enabled app.update.auto browser.region.update.enabled
        browser.safebrowsing.downloads.enabled browser.safebrowsing.malware.enabled browser.search.update
        browser.safebrowsing.phishing.enabled browser.safebrowsing.blockedURIs.enabled browser.newtabpage.enabled
        browser.topsites.contile.enabled datareporting.healthreport.uploadEnabled datareporting.usage.uploadEnabled
        datareporting.policy.dataSubmissionEnabled dom.push.connection.enabled extensions.blocklist.enabled
        extensions.getAddons.cache.enabled extensions.systemAddon.update.enabled extensions.update.enabled
        media.gmp-manager.updateEnabled network.captive-portal-service.enabled network.prefetch-next
        network.connectivity-service.enabled toolkit.telemetry.enabled toolkit.telemetry.unified""".split(),
        False,
    ),
    "app.update.disabledForTesting": True,
    "browser.region.network.url": "",
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
}


def programs(engine):
    """The path of each program that an engine needs, or None."""
    if engine == "firefox":
        firefox = shutil.which("firefox-esr") or shutil.which("firefox")
        return {"firefox": firefox, "geckodriver": shutil.which("geckodriver")}
    browser = next(map(str, Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser")), None)
    return {"MiniBrowser": browser, **{name: shutil.which(name) for name in ["WebKitWebDriver", "Xvfb"]}}


@contextlib.contextmanager
def display(xvfb):
    """An X server on a free number."""
    command = [xvfb, "-displayfd", "1", "-screen", "0", "1400x1400x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()


@contextlib.contextmanager
def start(engine, folder, preferences=None):
    """Selenium is given every path, so it downloads nothing. WebKit's session is always a private one."""
    paths = programs(engine)
    env = {**os.environ, **{f"XDG_{kind}_HOME": str(folder / kind) for kind in ["CACHE", "CONFIG", "DATA"]}}
    with contextlib.ExitStack() as stack:
        log = stack.enter_context(open(folder / "driver.log", "a"))
        if engine == "firefox":
            options = webdriver.FirefoxOptions()
            options.binary_location = paths["firefox"]
            options.add_argument("-headless")
            for name, value in {**QUIET_FIREFOX, **(preferences or {})}.items():
                options.set_preference(name, value)
            env["MOZ_REMOTE_SETTINGS_DEVTOOLS"] = "1"  # Without it, services.settings.server is ignored.
            driver = webdriver.Firefox(options, webdriver.FirefoxService(paths["geckodriver"], log_output=log, env=env))
        else:
            options = webdriver.WebKitGTKOptions()
            options.binary_location = paths["MiniBrowser"]
            options.add_argument("--automation")
            env.update(DISPLAY=stack.enter_context(display(paths["Xvfb"])), NO_AT_BRIDGE="1")
            service = webdriver.WebKitGTKService(paths["WebKitWebDriver"], log_output=log, env=env)
            driver = webdriver.WebKitGTK(options=options, service=service)
        stack.callback(driver.quit)
        driver.set_window_size(1180, 900)
        yield driver


class Handler(http.server.SimpleHTTPRequestHandler):
    extensions_map = {".wasm": "application/wasm", ".js": "text/javascript"}

    def log_message(self, *_):
        pass


class Site:
    """On a port of its own, so that it has storage of its own."""

    def __init__(self, folder):
        self.server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=folder))
        self.url = f"http://127.0.0.1:{self.server.server_port}/"
        threading.Thread(target=self.server.serve_forever, args=[0.05], daemon=True).start()

    def stop(self):
        self.server.shutdown()
        self.server.server_close()
