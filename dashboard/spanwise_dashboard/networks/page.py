"""Draws the Networks page, from top to bottom."""

import streamlit as st

from spanwise.language import tr
from spanwise.workflows.desk.networks import LONGEST_NAME, add_network, networks, remove_network
from spanwise_dashboard.common import networks as choice
from spanwise_dashboard.common.text import lead, table

first = choice.first_store()
known, own = networks(first), choice.chosen()
st.title(tr("Networks"))
lead(
    tr(
        "You are working on {name}. Each network has its own records, settings, programmes and "
        "backup. Switch between them in the sidebar.",
        name=own or next(iter(known)),
    )
)
with (
    st.form("new network", border=False),
    st.container(horizontal=True, vertical_alignment="bottom"),
):
    name = st.text_input(tr("Name of a new network"), max_chars=LONGEST_NAME, width=360)
    if st.form_submit_button(tr("Start it"), type="primary", icon=":material/add:"):
        name = add_network(first, name)
        choice.switch_to(name, "import", tr("Started the network {name}", name=name))
table(
    {tr("Bridge network"): list(known), tr("File"): list(map(str, known.values()))},
    name=tr("Networks"),
)
st.caption(tr("To work on a store that you have already, start a network and restore it there."))
if own in list(known)[1:]:
    with st.popover(tr("Remove this network")):
        st.write(tr("It leaves the list for every user. Its file is kept, and can be restored."))
        if st.button(tr("Remove it")):
            aside = remove_network(first, own)
            choice.switch_to("", "networks", tr("Its file is kept as {path}.", path=aside))
