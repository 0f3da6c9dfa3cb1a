"""Each test runs in Firefox and in WebKit, and also fails on an uncaught error."""

import os

import browsers
import pytest

from app import App


def need(engine):
    if lacking := [name for name, path in browsers.programs(engine).items() if not path]:
        pytest.skip(f"the tests in {engine} were skipped, since it lacks {' and '.join(lacking)}")


@pytest.fixture(scope="session", params=["firefox", "webkit"])
def driver(request, tmp_path_factory):
    need(request.param)
    with browsers.start(request.param, tmp_path_factory.mktemp(request.param)) as driver:
        yield driver


@pytest.fixture
def site():
    site = browsers.Site(os.environ.get("CALC1065_SITE", "dist"))
    yield site
    site.stop()


@pytest.fixture
def app(driver, site, tmp_path):
    app = App(driver, site, tmp_path)
    yield app
    app.check_for_faults()


@pytest.fixture
def firefox(site, tmp_path):
    """For what only Firefox's driver can do: print, and limit storage, here to 2 MB."""
    need("firefox")
    with browsers.start("firefox", tmp_path, {"dom.quotaManager.temporaryStorage.fixedLimit": 2000}) as driver:
        app = App(driver, site, tmp_path)
        yield app
        app.check_for_faults()
