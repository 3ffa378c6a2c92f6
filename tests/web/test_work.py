import asyncio
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from sondage import progress
from sondage.errors import InputError
from sondage.web.work import Cancelled, Job


def in_a_loop(coroutine):
    """In a thread, since Playwright keeps a loop of its own in this one."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, asyncio.wait_for(coroutine, 60)).result()


@pytest.mark.parametrize("reports", [True, False])
def test_endless_work_is_stopped_and_the_next_is_done(reports):
    begun, cleared_up = threading.Event(), []

    def endless():
        try:
            with progress.task("Counting", 4) as advance:
                advance(1)
                begun.set()
                while True:
                    advance(0) if reports else None
        finally:
            cleared_up.append(True)

    async def story():
        job, waiting, last = Job("Work", endless), Job("Never", cleared_up.clear), Job("Next", lambda: 7)
        await asyncio.to_thread(begun.wait)
        assert job.progress == ("Counting", 0.25)
        for one in (waiting, job):
            one.cancel()
            with pytest.raises(Cancelled):
                await one.result()
        return await last.result()

    assert in_a_loop(story()) == 7
    assert cleared_up == [True]


def test_refusal_by_the_system_is_told_in_words(tmp_path):
    with pytest.raises(InputError, match="absent"):
        in_a_loop(Job("Reading", (tmp_path / "absent").read_text).result())


CONSULTATION = """
import asyncio, pathlib, sys
from sondage.consultation.dossier import Dossier
from sondage.survey.loading import load_rule_base
from sondage.web.work import warm_up

asyncio.run(warm_up().result())
loaded, dossier = set(sys.modules), Dossier(pathlib.Path("case.yaml"), load_rule_base())
while (fact := dossier.next_question().fact) != "laboratory.cv":
    dossier.answer(fact, "")
print(*sys.modules.keys() - loaded)
"""


def test_after_warming_up_a_question_that_needs_a_design_imports_next_to_nothing(tmp_path):
    shutil.copy(Path(__file__).parents[2] / "cases/maps/field.geojson", tmp_path)
    (tmp_path / "case.yaml").write_text(
        "frame: {file: field.geojson, land_use: grass, soil: river-clay}\n"
        "aim: {purpose: compliance, variable: P-Al, threshold: 30}\nconstraints: {sd: 2.5}\n"
        "costs: {analysis: 37, fieldwork_per_hour: 90, time_per_point: 30 s}\n"
    )
    run = subprocess.run([sys.executable, "-c", CONSULTATION], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert len(run.stdout.split()) < 10, run.stdout
