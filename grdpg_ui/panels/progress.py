"""Starting a job, watching it, and stopping it."""

from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from grdpg_core.study import Study

from ..controls.live import explained_errors
from ..language.escapes import markdown_text
from ..language.sentences import duration
from ..server.jobs import Job, guess_seconds
from ..visitor.tab import held, this_tab

REFRESH_SECONDS = 1.0


def jobs() -> dict[str, Job]:
    """This visitor's latest job of each kind."""
    return held("jobs", dict)


def job_for(kind: str, key: Hashable) -> Job | None:
    job = jobs().get(kind)
    return job if job and job.key == key else None


def start(kind: str, study: Study[Any], key: Hashable) -> None:
    if earlier := jobs().get(kind):
        earlier.stop()
    jobs()[kind] = Job(study, key, this_tab().heartbeat)


def expected_seconds(study: Study[Any]) -> float:
    return 2 + guess_seconds(study)


def run_button(label: str, kind: str, study: Study[Any], key: Hashable, help: str) -> None:
    """The label says how long it will take."""
    st.button(
        f"{label} ({duration(expected_seconds(study))})",
        key=f"run_{kind}",
        on_click=start,
        args=(kind, study, key),
        type="primary",
        help=help,
    )


def watch(kind: str, show: Callable[[Any], object], meanwhile: Any = None) -> None:
    """Progress and a way to stop, above the results so far or, before any, `meanwhile`."""
    was_active = jobs()[kind].active

    @st.fragment(run_every=REFRESH_SECONDS if was_active else None)
    def refresh() -> None:
        job = jobs()[kind]
        if was_active and not job.active:
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center"):
            if job.active:
                text = f"{job.progress:.0%} done; {duration(job.seconds_left)} left"
                st.progress(job.progress, "Waiting for other runs to end" if job.waiting else text)
                st.button("Stop", f"stop_{kind}", "Keeps the results so far.", job.stop)
            elif job.error:
                st.error(markdown_text(job.error))
            elif job.progress < 1:
                so_far = " These are the results so far." if job.result is not None else ""
                st.info(f"Stopped at {job.progress:.0%}.{so_far}")
        with explained_errors():
            if (result := job.result) is not None:
                show(result)
            elif job.active and meanwhile is not None:
                show(meanwhile)

    refresh()
