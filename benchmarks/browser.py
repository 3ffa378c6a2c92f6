"""How long the browser waits for the next question, and for a field's new plan after the slider is moved.

    python benchmarks/browser.py

Needs Linux, Playwright and Chromium. The targets are held against the server's CPU time, which a busy machine does not
lengthen. Ends with status 1 if one is missed.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from browsing import question, reply  # noqa: E402

TARGETS = {"next question": 0.3, "new plan": 1.0}
ANSWERS = {
    "aim.purpose": "compliance",
    "aim.quantity": "mean",
    "aim.variable": "P-Al",
    "aim.threshold": "30",
    "frame.land_use": "grass",
    "frame.soil": "river-clay",
    "constraints.sd": "2.5",
    "costs.fieldwork_per_hour": "90",
    "costs.analysis": "37",
    "costs.time_per_point": "30 s",
}


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def measure(page, address, pid):
    times = {job: [] for job in TARGETS}

    @contextmanager
    def timed(job, step):
        start = cpu_seconds(pid), time.perf_counter()
        yield
        times[job].append((cpu_seconds(pid) - start[0], time.perf_counter() - start[1], step))

    page.goto(f"{address}&case=new.yaml")
    question(page).wait_for()
    while question(page).count():
        fact = question(page).get_attribute("data-fact")
        following = page.locator(f'section[data-fact]:not([data-fact="{fact}"]), [data-complete], [data-advice]')
        with timed("next question", fact):
            reply(page, ANSWERS.get(fact))
            following.first.wait_for()
    times["next question"].pop()  # the last answer leads to the plan

    page.goto(f"{address}&case=field.yaml&step=advice")
    advice = page.locator("[data-advice]")
    advice.wait_for()
    page.wait_for_timeout(2000)
    for key in ["ArrowLeft"] * 3 + ["End"] + ["ArrowLeft"] * 4:
        before = page.get_by_role("slider").get_attribute("aria-valuetext")
        shown = advice.element_handle()
        with timed("new plan", before):
            page.get_by_role("slider").press(key)
            page.wait_for_function("old => !old.isConnected", arg=shown)
        assert page.get_by_role("slider").get_attribute("aria-valuetext") != before
    return times


def main():
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        shutil.copytree(ROOT / "cases", folder, dirs_exist_ok=True)
        (folder / "new.yaml").write_text("format: 1\nseed: 1\nframe: {file: maps/field.geojson}\n")
        command = [sys.executable, "-m", "sondage", "serve", name, "--no-open"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            try:
                page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
                page.set_default_timeout(60_000)
                times = measure(page, server.stdout.readline().strip(), server.pid)
            finally:
                server.terminate()
    print("| Job | Times | Median CPU | Longest CPU | Median wait | Target | Longest after |\n" + "|---" * 7 + "|")
    for job, pairs in times.items():
        cpu, waited, _ = zip(*pairs, strict=True)
        seconds = (statistics.median(cpu), max(cpu), statistics.median(waited), TARGETS[job])
        print(f"| {job} | {len(cpu)} | {' | '.join(f'{one:.2f} s' for one in seconds)} | {max(pairs)[2]} |")
    return any(cpu > TARGETS[job] for job, pairs in times.items() for cpu, *_ in pairs)


if __name__ == "__main__":
    sys.exit(main())
