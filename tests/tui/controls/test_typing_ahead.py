import threading

import pytest

from core import InputError
from tests.tui.driving import using
from tui.trace import fitting
from tui.trace.browser import TraceBrowser
from tui.widgets import saving


@pytest.fixture
def slowed(monkeypatch):
    """Makes a function wait until the event that this gives is set."""

    def slow(owner, name, error=None):
        may_go_on, work = threading.Event(), getattr(owner, name)

        def waiting(*arguments, **options):
            assert may_go_on.wait(30)
            if error:
                raise error
            return work(*arguments, **options)

        monkeypatch.setattr(owner, name, waiting)
        return may_go_on

    return slow


async def test_a_code_begun_while_the_file_is_read_marks_that_batch(slowed):
    read = slowed(TraceBrowser, "read")
    async with using() as user:
        await user.pilot.press("t", "enter", *"F-102")
        read.set()
        await user.press("enter", "b")
        user.sees("F-102 (Flour), and 3 batches made from it")


async def test_a_q_within_what_is_typed_ahead_does_not_quit(slowed):
    read = slowed(TraceBrowser, "read")
    async with using() as user:
        await user.pilot.press("t", "enter", *"/quick")
        read.set()
        await user.settle()
        user.sees("> quick")


async def test_keys_typed_ahead_are_dropped_after_an_error(slowed):
    read = slowed(TraceBrowser, "read", InputError("The file is damaged."))
    async with using() as user:
        await user.pilot.press("t", "enter", "f")
        read.set()
        await user.settle()
        user.sees("The file is damaged.")
        assert user.app.area.current is user.app.area.trace


async def test_keys_typed_ahead_answer_no_question_that_comes_later(slowed):
    fitted = slowed(fitting, "fit")
    async with using() as user:
        await user.press("t", "enter", "right", "right", "enter")
        await user.pilot.press("1", "enter", "enter")
        fitted.set()
        await user.settle()
        user.sees("Traced through the files")


async def test_keys_typed_ahead_leave_the_notice_to_be_read(slowed):
    written = slowed(saving, "write_atomically")
    async with using() as user:
        await user.press("x", "end", "enter")
        await user.pilot.press("enter", "a")
        written.set()
        await user.settle()
        user.sees("What would lower the recall?")
        user.sees("Wrote")
