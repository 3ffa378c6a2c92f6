"""A real server on a folder of its own, and a real Chromium that may reach nothing else."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlencode, urlsplit

import pytest

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
#: No name or address but this computer's can be reached, whatever a page tries.
_OPTIONS = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]


def start_server(folder, *options):
    command = [sys.executable, "-m", "sondage", "serve", str(folder), "--no-open", *options]
    log = folder.parent / f"{folder.name}.log"
    with log.open("w") as errors:
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True)
    address = process.stdout.readline().strip()
    assert address.startswith("http://127.0.0.1:"), log.read_text()

    def stop():
        process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
        try:
            return process.wait(20)
        finally:
            process.kill()
            process.stdout.close()

    parts = urlsplit(address)
    key = parts.query.removeprefix("key=")
    return SimpleNamespace(address=address, port=parts.port, key=key, folder=folder, log=log, stop=stop)


@pytest.fixture(scope="session")
def launch():
    """Starts a further server on a folder. The test stops it."""
    return start_server


@pytest.fixture(scope="session")
def running_server(tmp_path_factory):
    server = start_server(tmp_path_factory.mktemp("served").resolve())
    yield server
    server.stop()


@pytest.fixture
def server(running_server):
    """One process serves all tests, to save its start. Each finds the folder empty, and may leave no traceback."""
    for entry in running_server.folder.iterdir():
        shutil.rmtree(entry) if entry.is_dir() and not entry.is_symlink() else entry.unlink()
    before = len(running_server.log.read_text())
    yield running_server
    said = running_server.log.read_text()[before:]
    assert "Traceback" not in said, said


@pytest.fixture(scope="session")
def browser():
    missing = pytest.fail if os.environ.get("SONDAGE_NEEDS_BROWSER") else pytest.skip
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        missing("needs Playwright: pip install playwright")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        program = next(filter(None, map(shutil.which, _BROWSERS)), playwright.chromium.executable_path)
        if not Path(program).exists():
            missing("needs Chromium: put it on the PATH, or run `playwright install chromium`")
        chromium = playwright.chromium.launch(executable_path=program, args=_OPTIONS)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def profile(browser):
    """Shared, so that the scripts are fetched and compiled once. The page keeps nothing in the browser."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    context.set_default_timeout(60_000)
    yield context
    context.close()


@pytest.fixture
def visit(server, profile):
    """`visit(case="field.yaml", step="advice")` gives a page. An error in its console fails the test, and so does a
    request to anything but the server and the ports in `visit.ports`."""
    faults = []

    def check(request):
        parts = urlsplit(request.url)
        if parts.scheme not in ("data", "blob") and (parts.hostname != "127.0.0.1" or parts.port not in go.ports):
            faults.append(f"request to {request.url}")

    def go(address=server.address, **query):
        page = profile.new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", check)
        page.on("websocket", check)
        page.goto(f"{address}&{urlencode(query)}" if query else address)
        return page

    go.ports, go.faults = {server.port}, faults
    yield go
    found = list(faults)
    for page in profile.pages:
        page.close()
    assert not found
