"""Reading and writing files.

`read`, `read_all`, `write` and `write_all` handle models and graphs. A plugin with a format of its
own gets the same care for its files from `read_lines` and `output_file`.
"""

from circlegraphs.formats.output import output_file
from circlegraphs.formats.parsing import FormatWarning
from circlegraphs.formats.reading import read, read_all
from circlegraphs.formats.text import Line, read_lines
from circlegraphs.formats.writing import write, write_all

__all__ = [
    "FormatWarning",
    "Line",
    "output_file",
    "read",
    "read_all",
    "read_lines",
    "write",
    "write_all",
]
