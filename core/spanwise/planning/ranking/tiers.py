"""The tiers of the list, in order, and where work pays."""

import pandas as pd

from spanwise.notes import translatable

SAFETY, COMMITTED, RANKED, UNCONFIRMED, NO_DATA, RETIRED = TIERS = (
    translatable("safety"),
    translatable("committed"),
    translatable("ranked"),
    translatable("unconfirmed"),
    translatable("no data"),
    translatable("retired"),
)
PLANNABLE = SAFETY, COMMITTED, RANKED
REMOVED, DROPPED, LAPSED = (  # why a bridge is retired
    translatable("recorded as removed"),
    translatable("no longer in the inventory of {year:.0f}"),
    translatable("not seen since before {year:.0f}, the limit in the settings"),
)


def work_pays(table: pd.DataFrame) -> pd.Series:
    """The ranked bridges whose project pays for itself within the horizon."""
    return (table["tier"] == RANKED) & (table["action_return"] >= 1)
