"""Pictures of chord diagrams, and the kit that plugins use for pictures of their own.

Everything here needs matplotlib (the extra ``plot``), which is imported when first used.
"""

from circlegraphs.drawing.chords import chord_figure, draw, notebook_svg
from circlegraphs.drawing.figures import (
    PICTURE_FORMATS,
    figure_svg,
    literal_text,
    new_axes,
    new_figure,
    picture_format,
    save_figure,
)
from circlegraphs.drawing.layouts import LAYOUTS

__all__ = [
    "LAYOUTS",
    "PICTURE_FORMATS",
    "chord_figure",
    "draw",
    "figure_svg",
    "literal_text",
    "new_axes",
    "new_figure",
    "notebook_svg",
    "picture_format",
    "save_figure",
]
