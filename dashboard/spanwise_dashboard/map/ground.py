"""What lies under the bridges. In both kinds, a kilometre is as long across as up."""

import math

import plotly.graph_objects as go

from spanwise.atlas import Area, outlines
from spanwise.units import Units

HEIGHT, _WIDTH = 620, 950  # the width is a guess, for the first zoom of street tiles
_SEA, _SHORE = "#dcebf5", "#a9c4d6"
_LOOKS = {  # from the bottom up: a line's colour and width, and any fill
    "land": (_SHORE, 0.8, "#fbfaf6"),
    "lakes": (_SHORE, 0.6, _SEA),
    "rivers": ("#c3dbeb", 1.0, None),
    "counties": ("#e0dbd0", 0.7, None),
    "states": ("#a59e90", 1.2, None),
    "countries": ("#7d776b", 1.5, None),
}
_KM_IN_A_DEGREE = 111.2
_LEAST_AROUND, _LOCATOR_BELOW, _LOCATOR_AROUND = 1.0, 1.5, 3.0  # degrees


def street_tiles(chart: go.Figure, frame: Area) -> None:
    across, up = frame.east - frame.west, (frame.north - frame.south) * _stretch(frame)
    zoom = math.log2(360 / 512 / max(across / _WIDTH, up / HEIGHT)) - 0.2
    centre = {"lat": (frame.south + frame.north) / 2, "lon": (frame.west + frame.east) / 2}
    chart.update_layout(map={"style": "open-street-map", "center": centre, "zoom": zoom})


def outline_map(chart: go.Figure, frame: Area, units: Units) -> None:
    """Drawn well beyond the frame, for a wide screen and for dragging."""
    _draw(chart, _around(frame, max(1.2 * frame.across, _LEAST_AROUND)), list(_LOOKS))
    chart.update_layout(plot_bgcolor=_SEA, margin_pad=0, **_axes(frame, ""))
    _scale_bar(chart, frame, units)
    if frame.across < _LOCATOR_BELOW:  # a town inland has no line to know it by
        _locator(chart, frame)


def _draw(chart: go.Figure, area: Area, layers: list[str], **axes: str) -> None:
    found = outlines(area)
    for name in layers:
        (colour, width, fill), points = _LOOKS[name], getattr(found, name).astype("float32")
        chart.add_scatter(
            x=points[:, 0],
            y=points[:, 1],
            mode="lines",
            line={"color": colour, "width": width},
            fill="toself" if fill else None,
            fillcolor=fill,
            hoverinfo="skip",
            showlegend=False,
            **axes,
        )


def _axes(area: Area, number: str) -> dict[str, dict[str, object]]:
    upright = {"scaleanchor": f"x{number}", "scaleratio": _stretch(area)}
    return {
        f"xaxis{number}": {"visible": False, "range": [area.west, area.east]},
        f"yaxis{number}": {"visible": False, "range": [area.south, area.north], **upright},
    }


def _locator(chart: go.Figure, frame: Area) -> None:
    region = _around(frame, _LOCATOR_AROUND)
    _draw(
        chart,
        _around(region, _LOCATOR_AROUND),
        ["land", "lakes", "states", "countries"],
        xaxis="x2",
        yaxis="y2",
    )
    chart.add_scatter(
        x=[frame.west, frame.east, frame.east, frame.west, frame.west],
        y=[frame.south, frame.south, frame.north, frame.north, frame.south],
        mode="lines",
        line={"color": "#a33400", "width": 2},
        hoverinfo="skip",
        showlegend=False,
        xaxis="x2",
        yaxis="y2",
    )
    chart.update_layout(**_axes(region, "2"))
    chart.update_layout(
        xaxis2={"domain": [0.8, 1], "anchor": "y2", "fixedrange": True},
        yaxis2={"domain": [0, 0.3], "anchor": "x2", "fixedrange": True},
    )
    edge = {"color": "#8a95a3", "width": 1}
    chart.add_shape(type="rect", xref="paper", yref="paper", x0=0.8, x1=1, y0=0, y1=0.3, line=edge)


def _scale_bar(chart: go.Figure, frame: Area, units: Units) -> None:
    per_degree = _KM_IN_A_DEGREE / _stretch(frame) / units.km
    length = float(f"{(frame.east - frame.west) * per_degree / 6:.1g}")
    south = frame.south + 0.03 * (frame.north - frame.south)
    west = frame.west + 0.03 * (frame.east - frame.west)
    east = west + length / per_degree
    chart.add_shape(type="line", x0=west, x1=east, y0=south, y1=south, line_color="#3b4654")
    text = units.distance_text(length * units.km)
    chart.add_annotation(x=(west + east) / 2, y=south, text=text, showarrow=False, yshift=10)


def _around(area: Area, margin: float) -> Area:
    south, north = max(area.south - margin, -90), min(area.north + margin, 90)
    return Area(south, north, area.west - margin, area.east + margin)


def _stretch(area: Area) -> float:
    return 1 / max(math.cos(math.radians((area.south + area.north) / 2)), 0.1)
