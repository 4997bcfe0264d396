import functools
import os
import shutil
from http.server import SimpleHTTPRequestHandler

import pytest

from loopback import running
from synthetic import NASTY, ROOT, make_dataset, python


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The real site, under a sub-path, with one dataset whose every text is hostile."""
    folder = tmp_path_factory.mktemp("site")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setenv("BOILBENCH_OFFLINE", "1")
        shutil.copytree(ROOT / "leaderboard", "leaderboard")
        make_dataset(
            "nasty",
            "series,q [kW/m^2],dT [K]\n=<img src=x>,60,8\nb,120,9\n",
            title=NASTY,
            description=f"# {NASTY}\n\n```\n{NASTY}",
            caveats=[NASTY],
            status="provisional",
            doubt=NASTY,
            licence=NASTY,
            citation={"authors": [NASTY], "title": NASTY, "doi": '10.1000/"><img/src=x>'},
        )
        built = python("-m", "boilbench", "site", "build", "--out", "root/some/path")
        assert built.returncode == 0, built.stderr
    return folder / "root/some/path"


@pytest.fixture(scope="session")
def address(built):
    with running(functools.partial(Quiet, directory=built.parents[1])) as server:
        yield f"{server.url}/some/path/"


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    program = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("no Chromium is on PATH or named in CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser, address):
    """Opens a page, and fails the test on any console error or request beyond the site."""
    problems, contexts = [], []

    def guard(route):
        if route.request.url.startswith(address):
            route.continue_()
        else:
            problems.append(route.request.url)
            route.abort()

    def open_page(path, **options):
        contexts.append(browser.new_context(**options))
        contexts[-1].route("**/*", guard)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: problems.append(error))
        page.on(
            "console", lambda message: message.type == "error" and problems.append(message.text)
        )
        page.goto(address + path)
        return page

    yield open_page
    for context in contexts:
        context.unroute_all(behavior="ignoreErrors")
        context.close()
    assert problems == []
