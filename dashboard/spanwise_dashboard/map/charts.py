"""The bridges on a map. Without street tiles it is an ordinary chart, which asks for nothing."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from spanwise.atlas import Area
from spanwise.language import tr
from spanwise.scales import Scale
from spanwise.units import Units
from spanwise.wording import counted
from spanwise.workflows.plan.mapping import PRIORITIES, MapView
from spanwise.workflows.terms.priorities import shown_action
from spanwise_dashboard.common.charts.theme import BLUE, figure, grade_colours, plain
from spanwise_dashboard.map.ground import HEIGHT, outline_map, street_tiles

_PALE = "#b9c1cb"
_PRIORITY_COLOURS = ("#a33400", BLUE, "#f0a03c", "#8fbbd9", "#cc79a7", _PALE, "#5a6675")


@dataclass(frozen=True)
class Layer:
    name: str
    holds: pd.Series  # of the points
    colour: str
    prominent: bool


def by_priority(points: pd.DataFrame) -> list[Layer]:
    return [
        Layer(tr(priority), points["priority"] == priority, colour, i < 2)
        for i, (priority, colour) in enumerate(zip(PRIORITIES, _PRIORITY_COLOURS, strict=True))
    ]


def by_condition(points: pd.DataFrame, scale: Scale) -> list[Layer]:
    rating = points["lowest_rating"]
    rating = rating.map({own: scale.grade(own) for own in rating.dropna().unique()})
    layers = [
        Layer(plain(grade), rating == grade, colour, i >= scale.poor_index)
        for i, (grade, colour) in enumerate(zip(scale.grades, grade_colours(scale), strict=True))
    ]
    return [*reversed(layers), Layer(tr("not rated"), rating.isna(), _PALE, False)]


def by_year(points: pd.DataFrame) -> list[Layer]:
    year = points["programme_year"].astype(float)
    years = np.unique(year.dropna())
    colours = sample_colorscale("Viridis", np.linspace(0, 0.9, len(years)).tolist())
    layers = [
        Layer(f"{each:.0f}", year == each, colour, True)
        for each, colour in zip(years, colours, strict=True)
    ]
    return [*layers, Layer(tr("not funded"), year.isna(), _PALE, False)]


def bridge_map(view: MapView, layers: list[Layer], tiles: bool, units: Units) -> go.Figure:
    """`layers` come most important first. A point's custom data is read by `clicked`."""
    chart = figure("", "", HEIGHT)
    if tiles:
        street_tiles(chart, view.frame)
    else:
        outline_map(chart, view.frame, units)

    def add(rows: pd.DataFrame, marker: dict[str, object], **trace: object) -> None:
        trace |= {"mode": "markers", "hoverinfo": "text"}
        if tiles:
            chart.add_scattermap(
                lon=rows["longitude"], lat=rows["latitude"], marker=marker, **trace
            )
        else:
            marker["line"] = {"width": 0.5, "color": "white"}
            chart.add_scatter(x=rows["longitude"], y=rows["latitude"], marker=marker, **trace)

    if len(groups := view.groups):
        add(
            groups,
            {
                "size": 6 + 20 * np.sqrt(groups["bridges"] / groups["bridges"].max()),
                "color": "#ccd3db",
            },
            name=tr("groups of bridges"),
            text=[_group_text(group) for group in groups.itertuples()],
            customdata=groups[[field.name for field in fields(Area)]].to_numpy().tolist(),
        )
    size = 10 if view.placed < 400 else 7 if view.placed < 2000 else 5
    for order, layer in reversed(list(enumerate(layers))):
        if len(rows := view.points[layer.holds]):
            add(
                rows,
                {"size": size + 3 * layer.prominent, "color": layer.colour},
                name=tr("{text} ({note})", text=layer.name, note=f"{len(rows):,}"),
                legendrank=order,
                text=[_bridge_text(row) for row in rows.itertuples()],
                customdata=[[bridge_id] for bridge_id in rows["bridge_id"]],
            )
    return chart.update_layout(
        showlegend=True, dragmode="pan", hovermode="closest", legend_itemsizing="constant"
    )


def clicked(point: dict) -> str | Area:
    """The id of the bridge, or the area of the group."""
    data = point["customdata"]
    values = list(data.values()) if isinstance(data, dict) else data
    return str(values[0]) if len(values) == 1 else Area(*values)


def _bridge_text(row: Any) -> str:
    name = row.bridge_id if pd.isna(row.name) else row.name
    rating = row.lowest_rating
    lines = [
        f"<b>{plain(name)}</b>",
        tr("Rank {rank:,}: {tier}", rank=row.rank, tier=tr(row.tier)),
        "" if pd.isna(rating) else tr("Lowest rating {grade}", grade=plain(rating)),
        "" if pd.isna(row.action) else plain(shown_action(row.action), 120),
    ]
    return "<br>".join(filter(None, lines))


def _group_text(group: Any) -> str:
    return tr(
        "{bridges}, {n:,} in the safety tier. Click to look closer.",
        bridges=counted(group.bridges, "{n} bridges"),
        n=group.safety,
    )
