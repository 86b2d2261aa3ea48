"""Reading and writing files."""

from circlegraphs.formats.output import output_file
from circlegraphs.formats.text import Line, read_lines

__all__ = ["Line", "output_file", "read_lines"]
