"""Data tables, from files, workbooks, frames and dicts, streamed as levels and exact numbers."""

from exactlm.read.tables.opening import open_table
from exactlm.read.tables.records import Batch, Scaled, TableOptions
from exactlm.read.tables.table import Table

__all__ = ["Batch", "Scaled", "Table", "TableOptions", "open_table"]
