"""How much of the network is good, fair and poor."""

from dataclasses import dataclass

import pandas as pd

from spanwise.notes import translatable
from spanwise.planning.condition import CLASSES, POOR, Shares
from spanwise.planning.scope import Scope
from spanwise.scales import Scale


@dataclass(frozen=True)
class Condition(Shares):
    """Good, fair and poor by each bridge's lowest part, from `condition`.

    Attributes
    ----------
    by_count, by_area : dict
        The shares, 0 to 1, at the last inspection.
    forecast : DataFrame
        The same for each year if nothing is done, with a 90% interval of the poor share.
    nhs : optional
        The same for the National Highway System, if the store tells which that is.
    """

    nhs: Shares | None
    scale: Scale
    decks_alone: bool  # no other part is rated
    scope: Scope
    simulated: bool

    @property
    def networks(self) -> dict[str, Shares]:
        return {"all": self} | ({"nhs": self.nhs} if self.nhs else {})

    @property
    def table(self) -> pd.DataFrame:
        """A row for each network and measure, at the last inspection and then in each year."""
        rows = []
        for network, shares in self.networks.items():
            for by in ("count", "area"):
                about = {"network": network, "by": by}
                rows.append(
                    {**about, "year": translatable("inspected"), **getattr(shares, f"by_{by}")}
                )
                rows += [
                    {**about, "year": str(year), **{c: own[f"{c}_by_{by}"] for c in CLASSES}}
                    | {f"{POOR}_{end}": own[f"{POOR}_by_{by}_{end}"] for end in ("low", "high")}
                    for year, own in shares.forecast.iterrows()
                ]
        return pd.DataFrame(rows).assign(**{"data": "simulated"} if self.simulated else {})
