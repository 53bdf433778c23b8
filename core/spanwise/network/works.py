"""Recorded work: which of it has been done, and which commitments it has met."""

import datetime as dt

import numpy as np
import pandas as pd

from spanwise.network.span_rows import decimal_years
from spanwise.planning.actions import JOINT

_TO_PERIOD_END = {"day": 0.001, "month": 0.044, "year": 0.499}


def works_done(works: pd.DataFrame, until: float) -> pd.DataFrame:
    """A row for each treatment. Work counts from the end of its day, month or year, and so after
    an inspection within it."""
    works = works.assign(dated=decimal_years(works["work_date"]))
    works["time"] = works["dated"] + works["date_precision"].map(_TO_PERIOD_END).astype(float)
    return each_treatment(works[(works["time"] < until) & has_begun(works)])


def each_treatment(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each treatment of the project in `action`."""
    names = table["action"].astype(object).map(lambda action: action.split(JOINT))
    return table.assign(action=names).explode("action", ignore_index=True).astype({"action": "str"})


def has_begun(works: pd.DataFrame) -> pd.Series:
    """Work dated after today is a plan. Work dated only "this year" is taken as done."""
    today, date = pd.Timestamp(dt.date.today()), works["work_date"]
    this_year = date.dt.year == today.year
    this_month = this_year & (date.dt.month == today.month)
    precision = works["date_precision"]
    return (
        (date <= today)
        | (this_year & (precision == "year"))
        | (this_month & (precision == "month"))
    )


def open_pins(pins: pd.DataFrame, works: pd.DataFrame) -> pd.DataFrame:
    """A pin has served its purpose once all its work is recorded, in the year that it was made or
    later. If it names an earlier year for the work, that one counts."""
    last_done = works.groupby(["bridge_id", "action"], as_index=False)["time"].max()
    wanted = each_treatment(pins).merge(last_done, "left", ["bridge_id", "action"])
    since = np.fmin(wanted["pinned_at"].dt.year, wanted["year"])
    waiting = wanted[~(wanted["time"].astype(float) >= since)]
    return pins[pins["bridge_id"].isin(waiting["bridge_id"])].set_index("bridge_id")
