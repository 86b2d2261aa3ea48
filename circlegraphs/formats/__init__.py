"""Reading and writing files.

`read`, `read_all`, `write` and `write_all` handle models and graphs. A plugin with a format of its
own gets the same care for its files from `read_lines`, `split_cells` and `output_file`.
"""

from circlegraphs.formats.cells import split_cells, split_loosely
from circlegraphs.formats.graph6 import encode_graph6
from circlegraphs.formats.output import output_file
from circlegraphs.formats.parsing import FormatWarning
from circlegraphs.formats.reading import read, read_all
from circlegraphs.formats.text import Line, is_comment, read_lines
from circlegraphs.formats.writing import write, write_all

__all__ = [
    "FormatWarning",
    "Line",
    "encode_graph6",
    "is_comment",
    "output_file",
    "read",
    "read_all",
    "read_lines",
    "split_cells",
    "split_loosely",
    "write",
    "write_all",
]
