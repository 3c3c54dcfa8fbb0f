"""Draws the plots of a report with matplotlib."""

from __future__ import annotations

import textwrap
from typing import Any

import numpy as np

try:
    from matplotlib import pyplot
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch
except ModuleNotFoundError as error:
    raise ImportError("plot() needs matplotlib, which the extra proxcheck[plot] brings") from error

MARKERS = ["", "o", "s", "^", "d", "v", "P", "x"]
PANEL_INCHES = 5.2, 3.8
KEY_ROW_INCHES = 0.2


def style_of(look: dict[str, Any]) -> dict[str, Any]:
    """Each ink has a marker of its own, so colour is never the only cue."""
    marker = MARKERS[look["ink"] % len(MARKERS)]
    styles: dict[str, dict[str, Any]] = {
        "solid": {"marker": marker, "markersize": 4, "markevery": 0.12},
        "dashed": {"linestyle": "dashed"},
        "dotted": {"linestyle": "dotted"},
        "band": {"alpha": 0.2, "linewidth": 0},
        "dots": {"linestyle": "none", "marker": marker or ".", "markersize": 3},
        "crosses": {"linestyle": "none", "marker": "x", "markersize": 9, "markeredgewidth": 2}}
    return {"color": look["colour"], "label": look["label"], **styles[look["stroke"]]}


def draw(axes: Any, plot: dict[str, Any]) -> None:
    for name in "xy":
        axis = plot[name]
        axes.set(**{f"{name}scale": "log" if axis["logarithmic"] else "linear"})
        axes.set(**{f"{name}lim": axis["ends"], f"{name}label": axis["label"]})
    for series in plot["series"]:
        x, y, top = np.array(series["points"]).T
        if series["stroke"] == "band":
            axes.fill_between(x, y, top, **style_of(series))
        else:
            axes.plot(x, y, **style_of(series))
    axes.set_title(textwrap.fill(plot["title"], 55), fontsize="medium")
    axes.grid(alpha=0.3)
    key = [Patch(**style_of(look)) if look["stroke"] == "band"
           else Line2D([], [], **{**style_of(look), "markevery": None})
           for look in plot["key"] if look["label"]]
    axes.legend(handles=key, loc="upper center", bbox_to_anchor=(0.5, -0.18), frameon=False,
                fontsize="small")


def figure_of(plots: list[dict[str, Any]]) -> Figure:
    columns = min(len(plots), 2)
    rows = -(-len(plots) // columns)
    width, height = PANEL_INCHES
    height += KEY_ROW_INCHES * max(len(plot["key"]) for plot in plots)
    figure = pyplot.figure(figsize=(width * columns, height * rows), layout="constrained")
    for place, plot in enumerate(plots, 1):
        draw(figure.add_subplot(rows, columns, place), plot)
    return figure
