import asyncio
import threading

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
