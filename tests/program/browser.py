"""Reads a report in headless Chromium, by what a reader sees and does."""

import io
import json
import os
import shutil

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from harness import ProgramTest

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync"]

TICKS = """
const [panel, axis] = arguments, plot = panel.querySelector('.plot');
const marks = plot.querySelectorAll(`path.${axis}tick`);
return [...plot.querySelectorAll(`g.${axis}tick text`)].map((label, i) => {
  const box = marks[i].getBoundingClientRect();
  return [Number(label.textContent.replace('−', '-')), axis === 'x' ? box.x + box.width / 2 : box.y + box.height / 2];
});
"""


def program(*names):
    for name in names:
        if path := shutil.which(name):
            return path
    raise FileNotFoundError(f"{names[0]} is not on the PATH")


def until(browser, condition):
    return WebDriverWait(browser, 30, poll_frequency=0.05).until(lambda _: condition())


class Panel:
    def __init__(self, browser, element):
        self.browser, self.element = browser, element
        browser.execute_script("arguments[0].scrollIntoView()", element)
        until(browser, lambda: self.all(".plot .main-svg"))

    def all(self, selector):
        return self.element.find_elements(By.CSS_SELECTOR, selector)

    def controls(self):
        """Those on show, by the names that a screen reader gives them."""
        found = self.browser.execute_script(
            "return [...arguments[0].querySelectorAll('.controls :is(select, input, button)')]"
            ".filter((control) => control.offsetParent)", self.element)
        return {control.accessible_name: control for control in found}

    def choose(self, name, option):
        Select(self.controls()[name]).select_by_visible_text(option)

    def picture(self):
        """A map's cells, and the paths of curves and marks."""
        return self.browser.execute_script(
            "return [...arguments[0].querySelectorAll('.plot image, .plot .js-line')]"
            ".map((part) => part.getAttribute('href') || part.getAttribute('xlink:href') || part.getAttribute('d'))",
            self.element)

    def ticks(self, axis):
        """Their values and pixels."""
        return np.array(self.browser.execute_script(TICKS, self.element, axis)).T

    def pixel(self, x, y):
        return [round(np.polyval(np.polyfit(*self.ticks(axis), 1), value)) for axis, value in zip("xy", (x, y))]

    def color(self, x, y):
        return Image.open(io.BytesIO(self.browser.get_screenshot_as_png())).getpixel(tuple(self.pixel(x, y)))[:3]

    def drag(self, start, end):
        actions = ActionBuilder(self.browser, duration=0)
        actions.pointer_action.move_to_location(*self.pixel(*start)).pointer_down()
        actions.pointer_action.move_to_location(*self.pixel(*end)).pointer_up()
        actions.perform()

    def point_at_pixel(self, pixel):
        """The lines that appear under the pointer."""
        actions = ActionBuilder(self.browser, duration=0)
        actions.pointer_action.move_to_location(*pixel)
        actions.perform()
        return until(self.browser, lambda: self.browser.execute_script(
            "return [...arguments[0].querySelectorAll('.readout div, .hoverlayer text')]"
            ".flatMap((text) => text.querySelector('.line') ? [...text.children] : [text])"
            ".map((line) => line.textContent)", self.element))

    def point_at(self, x, y):
        return self.point_at_pixel(self.pixel(x, y))


class BrowserTest(ProgramTest):
    """Each test fails on a message in the console, or on a request for anything but the page."""

    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = program("chromium", "chromium-browser", "google-chrome")
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(program("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)
        cls.browser.get("about:blank")
        cls.browser.get_log("performance")

    def tearDown(self):
        console, log = self.browser.get_log("browser"), self.browser.get_log("performance")
        self.assertEqual(console, [])
        events = [json.loads(entry["message"])["message"] for entry in log]
        asked = {event["params"]["request"]["url"] for event in events
                 if event["method"] == "Network.requestWillBeSent"}
        self.assertEqual({url for url in asked if not url.startswith("data:")}, {(self.folder / "page.html").as_uri()})

    def resize(self, width):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False})

    def open(self, scene, *arguments):
        self.write(scene)
        self.afdfd("scene.yaml", "--report", "page.html", *arguments)
        self.resize(1100)
        self.load()

    def load(self):
        """On a busy machine, the driver may return before the page is there."""
        address = (self.folder / "page.html").as_uri()
        self.browser.get(address)
        until(self.browser, lambda: self.browser.execute_script(
            "return document.URL === arguments[0] && document.readyState === 'complete'", address))

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((part) => part.textContent)", selector)

    def panel(self, title):
        titles = self.texts(".panel h3")
        self.assertIn(title, titles)
        return Panel(self.browser, self.browser.find_elements(By.CLASS_NAME, "panel")[titles.index(title)])
