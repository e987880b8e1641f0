"""Making two names one vertex: "did you mean", and any two by choice."""

from functools import partial

import streamlit as st

from grdpg_core import Network
from grdpg_core.network.merging import merge_obstacle
from grdpg_core.phrases import counted, quoted

from ...language.escapes import markdown_text
from ...visitor.upload import Upload
from ..pair import MOST_LISTED

MOST_OFFERED = 5


def slip_offers(upload: Upload, net: Network) -> None:
    """`net` is the network as it was read."""
    slips = list(upload.slips.items())
    for slip, name in slips[:MOST_OFFERED]:
        links = counted(int(net.degrees[net.index(slip)]), "link")
        st.warning(markdown_text(f"{quoted(slip)} has only {links}. Did you mean {quoted(name)}?"))
        with st.container(horizontal=True):
            st.button(
                markdown_text(f"Yes, merge into {name}"),
                key=f"upload_slip_{net.index(slip)}",
                on_click=partial(upload.merge, slip, name),
                help="They become one, with the links of both.",
            )
            st.button(
                "No, keep them apart",
                key=f"upload_apart_{net.index(slip)}",
                on_click=partial(upload.keep_apart, slip),
                help="Changes nothing.",
            )
    if (more := len(slips) - MOST_OFFERED) > 0:
        st.caption(f"After these, there {'is' if more == 1 else 'are'} {more:,} more to look at.")


def merge_controls(upload: Upload, net: Network) -> None:
    if merge_obstacle(net):
        return
    merges = upload.steps.get("merge", {})
    names = sorted((name for name in net.names if name not in merges), key=str.casefold)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        slip, name = (
            _name_box(label, names, f"upload_merge_{place}_{upload.round}_{len(merges)}")
            for place, label in enumerate(("Merge this name", "into this one"))
        )
        st.button(
            "Merge",
            key="upload_merge",
            disabled=not (slip and name) or slip == name,
            on_click=partial(upload.merge, slip, name),
            help="They become one, with the second name and the links of both.",
        )
    if upload.merge_error:
        st.error(markdown_text(upload.merge_error))
    with st.container(horizontal=True):
        for number, (slip, name) in enumerate(merges.items()):
            st.button(
                markdown_text(f"Undo merging {slip} into {name}"),
                key=f"upload_unmerge_{number}",
                on_click=partial(upload.keep_apart, slip),
                help="Makes them two again.",
            )


def _name_box(label: str, names: list[str], key: str) -> str:
    help = "For a name that the file spells in two ways."
    if len(names) > MOST_LISTED:
        return st.text_input(label, key=key, help=help).strip()
    return st.selectbox(label, names, None, key=key, help=help, placeholder="Type a name") or ""
