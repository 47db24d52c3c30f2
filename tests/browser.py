"""A real browser, for the pages."""

import os
import shutil

import pytest


def start_browser():
    programs = ("chromium", "chromium-browser", "google-chrome")
    binary, driver = (
        next(filter(None, map(shutil.which, programs)), None),
        shutil.which("chromedriver"),
    )
    if not (binary and driver):
        pytest.skip("needs Chromium or Chrome, and chromedriver, on the PATH")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = binary
    quiet = (
        "gpu",
        "quic",
        "background-networking",
        "component-update",
        "sync",
        "dev-shm-usage",
    )
    for flag in (
        "headless",
        "no-first-run",
        "hide-scrollbars",
        *(f"disable-{name}" for name in quiet),
    ):
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


def visit(browser, page, width=1280, scripts=True, media="screen"):
    size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    browser.execute_cdp_cmd(
        "Emulation.setScriptExecutionDisabled", {"value": not scripts}
    )
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media})
    browser.get(page.resolve().as_uri())


def cut_off(browser):
    """How the text starts in whatever is wider than its place, with every fold open."""
    return browser.execute_script(
        """document.querySelectorAll("details").forEach(fold => fold.open = true);
        return [document.documentElement, ...document.querySelectorAll(".scroll")]
            .filter(box => box.scrollWidth > box.clientWidth + 1)
            .map(box => box.innerText.slice(0, 60));"""
    )


def broken_words(browser):
    """The words that run over two lines, other than file names and checksums."""
    return browser.execute_script(
        """const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
        const broken = [], range = new Range();
        while (texts.nextNode()) {
            const text = texts.currentNode;
            if (text.parentElement.closest("code")) continue;
            for (const word of text.data.matchAll(/[A-Za-z0-9]+/g)) {
                range.setStart(text, word.index);
                range.setEnd(text, word.index + word[0].length);
                if (range.getClientRects().length > 1) broken.push(word[0]);
            }
        }
        return broken;"""
    )
