"""What the further columns of an inventory say of each bridge, under their usual headers."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from spanwise.inventory.checks.schema import fold
from spanwise.inventory.columns.targets import KEPT
from spanwise.network.descriptions import BridgeRows
from spanwise.network.spans import Network
from spanwise.planning.phrases import per_row

YES_OR_NO = {
    r"^(y|yes|true|1|有|有り|あり|○|〇)$": "yes",
    r"^(n|no|none|false|0|無|無し|なし|×)$": "no",
}


class KeptColumns:
    """By bridge, the latest value given for a span that still stands."""

    def __init__(self, network: Network, own: BridgeRows | None = None) -> None:
        self._network, self.rows = network, own or BridgeRows(network)
        self._standing = network.spans["current"].to_numpy()[network.rows["span"]]

    def __getitem__(self, name: str) -> pd.Series:
        """As text, and empty where there is none."""
        if (header := header_of(name, self._network.covariates)) is None:
            return pd.Series("", self.rows.ids, dtype="str")
        return as_words(self.rows.latest(self._network.covariates[header], self._standing))


def header_of(name: str, given: Iterable[str]) -> str | None:
    """Which of the `given` headers is the column that we know by this name."""
    headers = {fold(header): header for header in given}
    spellings = map(fold, (name, *filter(None, KEPT.get(name, "").split("|"))))
    return next((headers[key] for key in spellings if key in headers), None)


def as_words(cells: pd.Series) -> pd.Series:
    return per_row(lambda cell: "" if pd.isna(cell) else str(cell).removesuffix(".0"), cells)


def meaning(patterns: Mapping[str, str], *columns: pd.Series) -> pd.Series:
    """What the first column that says anything recognised means, by the first pattern that is found
    in it. NaN if none does."""

    def first(*cells: str) -> str:
        texts = [unicodedata.normalize("NFKC", c).lower() for c in cells]
        found = (
            value
            for text in texts
            for pattern, value in patterns.items()
            if re.search(pattern, text)
        )
        return next(found, "")

    return per_row(first, *columns).where(lambda values: values != "")


def number(cells: pd.Series, low: float, high: float) -> pd.Series:
    codes, distinct = pd.factorize(cells)
    values = np.append(pd.to_numeric(pd.Series(distinct), errors="coerce").to_numpy(float), np.nan)
    return pd.Series(values[codes], cells.index).where(lambda found: found.between(low, high))
