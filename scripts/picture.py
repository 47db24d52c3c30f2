"""A picture of the top of a page: python scripts/picture.py PAGE.html PICTURE.png"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser import start_browser, visit

with start_browser() as browser:
    visit(browser, Path(sys.argv[1]), width=1000)
    browser.save_screenshot(sys.argv[2])
