import functools
import subprocess
import sysconfig
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from filelock import FileLock

from booktools import ROOT, SITE
from booktools.browser import HOW_TO_GET_CHROMIUM, chromium, find_chromium, offline_context


@pytest.fixture(scope="module")
def browser():
    # Not for the whole session: Playwright's event loop would block the notebook tests' own.
    if find_chromium() is None:
        pytest.skip(HOW_TO_GET_CHROMIUM)
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def window(browser):
    """A file's tests share this, because Chromium takes longer to open it than most pages."""
    options = {"viewport": {"width": 1400, "height": 1000}, "reduced_motion": "reduce"}
    with offline_context(browser, **options) as (context, problems):
        context.new_page()  # or it would close with each test's tab
        yield context, problems


@pytest.fixture
def page(window):
    """A new tab, on which any console error or outside request fails the test."""
    context, problems = window
    problems.clear()
    with context.new_page() as opened:
        yield opened
    assert not problems


@pytest.fixture(scope="session")
def site(tmp_path_factory, testrun_uid):
    """The site, built as `make book` builds it, once in each run whatever the number of workers."""
    built = tmp_path_factory.getbasetemp().parent / f"site-{testrun_uid}"
    with FileLock(f"{built}.lock"):
        if not built.exists():
            program = Path(sysconfig.get_path("scripts"), "jupyter-book")
            command = [program, "build", ROOT, "--all", "--warningiserror", "--keep-going"]
            done = subprocess.run(command, capture_output=True, text=True, errors="replace")
            built.write_text(done.stderr or "failed" if done.returncode else "", encoding="utf-8")
    assert not built.read_text(encoding="utf-8"), built.read_text(encoding="utf-8")
    return SITE


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def served(site):
    """The address of the site on loopback, under a folder as on GitHub Pages."""
    handler = functools.partial(QuietHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}"
        server.shutdown()
