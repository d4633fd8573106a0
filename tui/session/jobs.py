"""Computations off the screen's thread, whose results can never outlive their question."""

import threading
import time
from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from core.errors import InputError

Result = TypeVar("Result")
Publish = Callable[[Result], None]

_TIME_TO_PAINT = 0.05
_PATIENCE = 0.025  # seconds; quicker work is drawn in the same frame, with no "working" flash


class _Stopped(Exception):
    pass


class Job(Generic[Result]):
    """One computation, with its latest result.

    It runs in a daemon thread: Textual's own workers are joined at exit, which delays quitting.
    """

    def __init__(
        self,
        work: Callable[[Publish[Result]], None],
        after: "Job[Result] | None",
        give_way: Callable[[], None],
    ) -> None:
        """`give_way` is called before the work and after each result, and may hold the job."""
        self._give_way = give_way
        self.value: Result | None = None
        self.error: InputError | None = None
        self.crash: Exception | None = None
        self.stopped = False
        self.seconds = self.seconds_to_first_value = 0.0
        self._may_go_on = threading.Event()
        self._may_go_on.set()
        self.thread: threading.Thread = threading.Thread(
            target=self._run, args=(work, after and after.thread), daemon=True
        )

    @property
    def running(self) -> bool:
        if self.crash:
            raise self.crash
        return self.thread.is_alive() and not self.stopped and self._may_go_on.is_set()

    @property
    def paused(self) -> bool:
        return self.thread.is_alive() and not self._may_go_on.is_set()

    def pause(self) -> None:
        """Hold the job at its next result, until `Jobs.resume` or `stop`."""
        self._may_go_on.clear()

    def go_on(self) -> None:
        self._may_go_on.set()

    def first_value(self) -> Result | None:
        """Block until the job has a result, for a key that needs one."""
        while self.value is None and self.running:
            self.thread.join(_PATIENCE)
        return self.value

    def stop(self) -> None:
        """End the job at its next result. The latest result stays in `value`."""
        self.stopped = self.stopped or self.thread.is_alive()
        self.go_on()

    def _run(self, work: Callable[[Publish[Result]], None], after: threading.Thread | None) -> None:
        if after:
            after.join()  # fast typing must not pile up heavy computations
        self._give_way()
        since = time.monotonic()

        def publish(value: Result) -> None:
            nonlocal since
            worked = time.monotonic() - since
            self._may_go_on.wait()
            if self.stopped:
                raise _Stopped
            self.seconds_to_first_value = self.seconds_to_first_value or worked
            self.value, self.seconds = value, self.seconds + worked
            self._give_way()
            since = time.monotonic()

        try:
            if not self.stopped:
                work(publish)
        except _Stopped:
            pass
        except InputError as error:
            self.error = error
        except Exception as error:
            self.crash = error


class Jobs:
    """Every job under way. `on_start` tells the app to watch for results."""

    def __init__(self) -> None:
        self.on_start: Callable[[], None] = lambda: None
        self._under_way: list[Job[object]] = []
        self._painting_until = 0.0

    @property
    def busy(self) -> bool:
        self._under_way = [job for job in self._under_way if job.running]
        return bool(self._under_way)

    def start(
        self, work: Callable[[Publish[Result]], None], after: Job[Result] | None = None
    ) -> Job[Result]:
        if after and after.seconds_to_first_value > 2 * _PATIENCE:  # waiting would be in vain
            self._painting_until = time.monotonic() + _TIME_TO_PAINT
        job = Job(work, after, self._let_the_screen_paint)
        job.thread.start()
        if time.monotonic() >= self._painting_until:
            job.thread.join(_PATIENCE)
        if job.running:
            # This frame will say "working" anyway, so its other jobs are not waited for.
            self._painting_until = time.monotonic() + _TIME_TO_PAINT
            self._watch(job)
        return job

    def _let_the_screen_paint(self) -> None:
        """Python runs one thread at a time, so busy jobs would slow the repaint after a key."""
        time.sleep(max(self._painting_until - time.monotonic(), 0))

    def resume(self, job: Job[Result]) -> None:
        job.go_on()
        self._watch(job)

    def _watch(self, job: Job[Result]) -> None:
        self._under_way.append(job)  # type: ignore[arg-type]
        self.on_start()

    def stop_all(self) -> None:
        for job in self._under_way:
            job.stop()


class Slot(Generic[Result]):
    """The job for the latest question. Asking another stops and forgets the old one."""

    def __init__(self) -> None:
        self.question: Hashable = None
        self.job: Job[Result] | None = None

    def ask(
        self, jobs: Jobs, question: Hashable, results: Callable[[], Iterable[Result]]
    ) -> Job[Result]:
        def work(publish: Publish[Result]) -> None:
            for result in results():
                publish(result)

        if self.job is None or question != self.question:
            self.drop()
            self.question, self.job = question, jobs.start(work, after=self.job)
        return self.job

    def answer_to(self, question: Hashable) -> Job[Result] | None:
        return self.job if question == self.question else None

    def drop(self) -> None:
        self.question = None
        if self.job:
            self.job.stop()

    def drop_unfinished(self) -> None:
        if self.job and self.job.running:
            self.drop()
