"""Retakes the picture of the page: python -m tests.serve.picture [SENTENCE WORD]

The pointer rests on the first node whose label holds WORD.
"""

import sys
from pathlib import Path

from tests.serve.servers import chromium, in_process

PICTURE = Path(__file__).parents[2] / "docs" / "images" / "serve.png"


def main(sentence="The little prince wanted to see a sunset.", word="see"):
    with in_process() as (_, client), chromium() as browser:
        page = browser.new_page(viewport={"width": 900, "height": 300}, device_scale_factor=1.5)
        page.goto(str(client.base_url))
        page.fill("#sentence", sentence)
        page.click("button")
        page.locator("#words", has_text=sentence).wait_for()
        page.set_viewport_size({"width": 900, "height": page.evaluate("document.body.scrollHeight")})
        page.locator(".node", has_text=word).first.hover(timeout=2000)
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main(*sys.argv[1:])
