"""The dashboard as docs/teaching.md serves it: behind nginx, in another site's frame, and with a limit on flows."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.browser import free_port, serve
from ocsviz import Fabric, read_trace, schedule
from tests.support import ROOT

GUIDE = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
MINE = {"name": "mine.csv", "mimeType": "text/plain", "buffer": b"coflow,src,dst,size\nmine,0,0,60\n"}


@contextmanager
def nginx(folder, site, server):
    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not program:
        pytest.skip("nginx is not installed")
    port = free_port()
    site = site.replace("listen 8080", f"listen 127.0.0.1:{port}").replace("http://localhost:8501", server.url)
    scratch = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    own = f"master_process off; pid pid; events {{}} http {{ access_log off; {scratch} {site} }}"
    (folder / "nginx.conf").write_text(own)
    command = [program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
    with subprocess.Popen([*command, "-g", "daemon off; error_log stderr notice;"], stderr=subprocess.PIPE) as process:
        try:
            assert any(b"getrlimit" in line for line in process.stderr)  # which it logs once it listens
            yield f"http://localhost:{port}"
        finally:
            process.kill()


@pytest.mark.parametrize("host", ["$http_host", "$host"])
def test_behind_nginx_an_upload_arrives_and_the_picture_follows_a_drag(visit, server, tmp_path, host):
    site = re.search(r"```nginx\n(.*?)```", GUIDE, re.DOTALL)[1].replace("$http_host", host)
    with nginx(tmp_path, site, server) as url:
        user = visit("", url)
        user.upload(MINE["name"], MINE["buffer"])
        user.shows(schedule(read_trace(MINE["buffer"]), Fabric([10, 20, 30], user.drag("δ", 0.5))))
        user.let_go()


@pytest.mark.parametrize("path", ["_stcore/stream", "_ocsviz/live"])
def test_an_origin_that_is_no_address_is_refused_without_a_traceback(server, path):
    with pytest.raises(InvalidStatus, match="403"):
        connect(f"{server.url.replace('http', 'ws')}/{path}", origin="http://[", proxy=None)
    assert "Traceback" not in server.log.read_text()


def framed(browser, mirror, url):
    """Open the dashboard on localhost in a page from 127.0.0.1, which is another site."""
    mirror.content = f'<!doctype html><iframe src="{url}" width="1280" height="720"></iframe>'.encode()
    page = browser.new_page(viewport={"width": 1300, "height": 760})
    page.goto(f"http://127.0.0.1:{mirror.server_port}")
    expect(page.frame_locator("iframe").locator("[data-metric=weighted_cct]")).to_have_text("734 ms")
    return page, page.frames[1]


def test_in_another_sites_frame_an_upload_works_or_the_page_says_why_not(browser, server, mirror):
    page, frame = framed(browser, mirror, server.url)
    expect(frame.get_by_test_id("stSidebar")).to_contain_text("Uploads need cookies")
    page.close()

    with serve(**dict(re.findall(r"(STREAMLIT_SERVER_XSRF\w+)=(\w+)", GUIDE))) as embedded:
        page, frame = framed(browser, mirror, embedded.url)
        frame.locator("input[type=file]").set_input_files(MINE)
        frame.wait_for_url("**file=**")
        frame.goto(frame.url)  # only our own cookie brings the upload back
        expect(frame.locator("[data-metric=weighted_cct]")).to_have_text("10 ms")
        page.close()


def test_a_limit_that_makes_no_sense_stops_the_server_with_its_cause():
    command = [sys.executable, "-m", "ocsviz", "serve", "--max-flows", "3", "--no-browser"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, "The limit on flows must be a whole number from 100" in done.stderr) == (2, True)
