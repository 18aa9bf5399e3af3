"""Text files, and parts and stock tables in CSV or xlsx, as people really save them.

Each reader gives what the clean file would, with a notice for anything it had to assume or leave
out, or raises one `InputError` with all that is wrong in the file.
"""

from studies.tables.grid import Table
from studies.tables.parts import read_parts
from studies.tables.stock import read_stock
from studies.tables.template import write_workbook
from studies.tables.text import read_text

__all__ = ["Table", "read_parts", "read_stock", "read_text", "write_workbook"]
