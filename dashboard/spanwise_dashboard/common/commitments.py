"""The terms on which a bridge is committed to work."""

from streamlit.delta_generator import DeltaGenerator

from spanwise.language import tr
from spanwise_dashboard.common.memory import held
from spanwise_dashboard.common.text import literal


def year_and_cost(
    left: DeltaGenerator, right: DeltaGenerator | None, currency: str, form: str
) -> tuple[int | None, float | None]:
    """The optional terms of a commitment. With no `right`, no cost is asked for."""
    year = left.number_input(
        tr("Year of the work (optional)"),
        value=None,
        step=1,
        placeholder=tr("The programme chooses"),
        **held(f"{form} year"),
    )
    if right is None:
        return year, None
    cost = right.number_input(
        literal(tr("Agreed cost, in {currency} (optional)", currency=currency)),
        value=None,
        step=1000.0,
        format="%.15g",
        placeholder=tr("As estimated"),
        **held(f"{form} cost"),
    )
    return year, cost
