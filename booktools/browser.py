"""Chromium under Playwright, for the PDF, the browser tests and the benchmarks."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from playwright.sync_api import (
    Browser,
    BrowserContext,
    ConsoleMessage,
    Page,
    Route,
    sync_playwright,
)

HOW_TO_GET_CHROMIUM = (
    "Chromium was not found. Install it (Debian: apt-get install chromium; or Google Chrome), "
    "and put it on PATH or name it in the environment variable CHROMIUM."
)
_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_OUTSIDE = re.compile(r"^(?!file:|data:|blob:|http://127\.0\.0\.1(:\d+)?/)")


def find_chromium() -> str | None:
    names = [os.environ["CHROMIUM"]] if os.environ.get("CHROMIUM") else _NAMES
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    path = find_chromium()
    if path is None:
        raise SystemExit(HOW_TO_GET_CHROMIUM)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def offline_context(browser: Browser, **options: Any) -> Iterator[tuple[BrowserContext, list[str]]]:
    """A window that reaches only files and loopback, with the list of what goes wrong in it."""
    problems: list[str] = []

    def refuse(route: Route) -> None:
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def note(message: ConsoleMessage) -> None:
        if message.type == "error":
            problems.append(f"{message.text} {message.location['url']}")

    with browser.new_context(**options) as context:
        context.route(_OUTSIDE, refuse)
        context.on("weberror", lambda event: problems.append(f"script error: {event.error}"))
        context.on("console", note)
        yield context, problems


@contextmanager
def offline_page(browser: Browser, **options: Any) -> Iterator[tuple[Page, list[str]]]:
    """A page in an `offline_context` of its own."""
    with offline_context(browser, **options) as (context, problems):
        yield context.new_page(), problems


def open_page(page: Page, url: str) -> None:
    """Go to a page of the book, and wait for its maths and fonts."""
    page.goto(url)
    page.evaluate(
        "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready }"
    )


def without_maths(page: Page) -> Page:
    """Spare a page the seconds that MathJax takes, where no formula is looked at."""
    page.route("**/tex-chtml.js*", lambda route: route.fulfill(body=""))
    return page
