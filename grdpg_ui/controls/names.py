"""Boxes that each choose one of many names, and cost a click on the chart next to nothing."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path

import streamlit as st

KEY = "name_boxes"
_SCRIPT = Path(__file__).with_name("names.js").read_text(encoding="utf-8")


def name_boxes(
    labels: Sequence[str],
    names: list[str],
    chosen: Sequence[str],
    on_choice: Callable[[int, str], object],
) -> None:
    """`on_choice` gets a box's place and its new name. The labels are plain text."""

    def report() -> None:
        choice = st.session_state.get(KEY, {}).get("choice")
        # It may come late, from the boxes of another network.
        if choice and choice["name"] in names and choice["place"] in range(len(labels)):
            on_choice(choice["place"], choice["name"])

    # Not isolated, so that style.css reaches it.
    boxes = st.components.v2.component("name_boxes", js=_SCRIPT, isolate_styles=False)
    # As text, since Streamlit would look through a list for data frames.
    data = {"labels": labels, "names": json.dumps(names), "chosen": chosen}
    boxes(key=KEY, data=data, on_choice_change=report)
