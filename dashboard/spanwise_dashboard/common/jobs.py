"""Long work in a thread of its own, so that it outlives a rerun and a change of page."""

import logging
import threading
import time
from collections.abc import Callable, Hashable
from contextvars import copy_context
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.workflows.snapshot import Progress
from spanwise_dashboard.common import memory, session
from spanwise_dashboard.common.text import literal

_turns = threading.BoundedSemaphore(2)  # one job uses every core; more at once only slows them all
_PATIENCE_S = 1.0  # work that ends sooner is shown at once, with no progress in between


class _CancelledError(Exception):
    pass


class Job:
    """`work` must report its progress often, because that is where it is cancelled."""

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        self.step = tr("Starting")
        self.result: Any = None
        self.error: str | None = None
        self.cancelled = False
        self.seconds = 0.0
        self._started = time.monotonic()
        self._thread = threading.Thread(
            target=copy_context().run, args=(self._run, work), daemon=True
        )
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive() and not self.cancelled

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self._started

    def wait(self, seconds: float) -> None:
        self._thread.join(seconds)

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            with _turns:
                self._report(self.step)
                result = work(self._report)
            self.seconds = self.elapsed_s
            self.result = None if self.cancelled else result
        except _CancelledError:
            pass
        except SpanwiseError as error:
            self.error = str(error)
        except Exception:
            logging.getLogger(__name__).exception("A job failed")
            self.error = tr("The analysis failed unexpectedly. The server's log has the cause.")

    def _report(self, step: str) -> None:
        if self.cancelled:
            raise _CancelledError
        self.step = step


@st.fragment(run_every=0.4)
def watch(job: Job) -> None:
    """Progress and a Cancel button. The whole page is drawn again when the job ends."""
    session.apply_language()
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/hourglass_top: {literal(job.step)}… {job.elapsed_s:.0f} s")
        if st.button(tr("Cancel"), key="cancel job"):
            job.cancelled = True
    if not job.running:
        st.rerun()


@dataclass
class Question:
    """What a user has asked, kept with the job that answers it."""

    request: Any = None
    job: Job | None = None
    basis: Hashable = None
    watched: bool = False  # the last `answer` drew progress, so the page will be drawn again
    borrowed: bool = False  # its job is an earlier session's, which may still be waiting for it

    def ask(self, request: Any) -> None:
        """With None, the question is withdrawn."""
        if self.job and not self.borrowed:
            self.job.cancelled = True
        self.request, self.job, self.watched, self.borrowed = request, None, False, False

    def answer(self, basis: Hashable, work: Callable[[Progress], Any]) -> Any:
        """The result of `work`, or else None, with its progress or its error drawn.

        It is done again when `basis` changes. Once cancelled, it waits to be asked again.
        """
        if self.request is None:
            return None
        job = self.job  # a newer run of the page may ask again while this one waits
        if job is None or (not job.cancelled and basis != self.basis):
            self.ask(self.request)
            job = Job(work)
            self.job, self.basis = job, basis
            job.wait(_PATIENCE_S)
        self.watched = running = job.running
        if job.cancelled:
            st.info(tr("The run was cancelled."), icon=":material/cancel:")
        elif running:
            watch(job)
        elif job.error:
            st.warning(literal(job.error), icon=":material/warning:")
        else:
            return job.result
        return None


def question(name: str) -> Question:
    """A new session takes up what its browser last asked."""
    if (key := f"{name} question") not in st.session_state:
        st.session_state[key] = replace(memory.recall(key, Question()), borrowed=True)
    memory.remember(key, st.session_state[key])
    return st.session_state[key]
