"""Prints the seconds from asking a new headless Chromium for a report until its first plot has been painted."""

import os
import sys
import time
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--window-size=1280,1600"]

FIRST_PLOT = """
const [done] = arguments;
const look = () => requestAnimationFrame(document.querySelector('.main-svg') ? () => done(performance.now()) : look);
look();
"""

options = webdriver.ChromeOptions()
for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
    options.arguments.append(flag)
with webdriver.Chrome(service=Service("chromedriver"), options=options) as browser:
    time.sleep(3)  # the browser's own start is not the page's
    browser.get(Path(sys.argv[1]).resolve().as_uri())
    print(browser.execute_async_script(FIRST_PLOT) / 1000)
