"""Record the README's pictures, of a drag of δ and of two other screens: ``python -m scripts.readme_pictures``."""

import io

from PIL import Image
from playwright.sync_api import Page

from benchmarks.browser import ROOT, chromium, serve, settle
from ocsviz import Fabric, generate, schedule
from ocsviz.model.wording import readable

PICTURE = ROOT / "docs" / "drag.gif"
_DELTAS = (8, 7, 6, 5, 4, 3, 2, 1, 0)
_MS_PER_FRAME, _MS_AT_THE_ENDS = 160, 1100
_COLOURS = 96
_THUMB, _MOST_DELTA = 14, 40  # the slider's thumb in pixels, and the end of its track


def _frames(page: Page) -> list[Image.Image]:
    box, workload = page.get_by_role("slider", name="δ").bounding_box(), generate("facebook-like")
    frames: list[Image.Image] = []
    assert box
    for delta in _DELTAS:
        x = box["x"] + _THUMB / 2 + (box["width"] - _THUMB) * delta / _MOST_DELTA
        page.mouse.move(x, box["y"] + box["height"] / 2)
        if not frames:
            page.mouse.down()
        cost = schedule(workload, Fabric([10, 20, 30], delta), reading="fitted").weighted_cct
        page.wait_for_selector(f'[data-weighted-cct^="{int(cost)}"]')
        page.wait_for_selector(f'[data-choice=paper][title*="{readable(cost, 6)} ms"]')  # the baselines come later
        frames.append(Image.open(io.BytesIO(page.screenshot())).convert("RGB"))
    return frames


def _stills(page: Page, url: str) -> None:
    page.goto(f"{url}/sensitivity?preset=paper-default&reading=fitted")
    page.get_by_text("over 8 seeds").wait_for()
    _save(page, "explore.png")
    page.goto(f"{url}/conflicts?tab=check-a-schedule")
    page.get_by_role("button", name="Try a broken sample").click()
    page.get_by_role("button", name="Repair").wait_for()
    _save(page, "debug.png")


def _save(page: Page, name: str) -> None:
    page.mouse.move(0, 0)
    settle(page)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.FASTOCTREE).save(PICTURE.with_name(name), optimize=True)


def main() -> None:
    with serve() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.goto(f"{server.url}/?preset=paper-default&reading=fitted")
        page.wait_for_selector(".ocsviz-baselines", timeout=120_000)
        settle(page)
        frames = _frames(page)
        page.mouse.up()
        _stills(page, server.url)
    palette = frames[0].quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames + frames[-2:0:-1])
    durations = [_MS_AT_THE_ENDS if at in (0, len(frames) - 1) else _MS_PER_FRAME for at in range(1 + len(rest))]
    first.save(PICTURE, save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)


if __name__ == "__main__":
    main()
