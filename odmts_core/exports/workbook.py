"""A design or a comparison as an Excel workbook."""

import io
import math
from collections.abc import Sequence
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from odmts_core import palette
from odmts_core.analysis.story import Story
from odmts_core.exports import sheets

MOST_ROWS = 1_048_575
"""Under the headings of one sheet. A longer table goes on in another."""
_WIDEST = 60


def workbook_bytes(story: Story) -> bytes:
    """Numbers are numbers, at full precision, and text is never a formula."""
    book = Workbook(write_only=True)
    for name, table in sheets.workbook_tables(story).items():
        for part, start in enumerate(range(0, max(len(table), 1), MOST_ROWS), start=1):
            sheet = book.create_sheet(name if part == 1 else f"{name} {part}")
            _fill(sheet, table.iloc[start : start + MOST_ROWS])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _fill(sheet: Any, table: pd.DataFrame) -> None:
    for column, heading in enumerate(table.columns):
        width = _width(heading, table.iloc[:200, column].tolist())
        sheet.column_dimensions[get_column_letter(column + 1)].width = width
    sheet.freeze_panes = "A2"
    sheet.append([_heading(sheet, heading) for heading in table.columns])
    for row in table.itertuples(index=False):
        sheet.append([_cell(sheet, value) for value in row])


def _width(heading: str, values: Sequence[object]) -> int:
    longest = max((len(value) for value in values if isinstance(value, str)), default=0)
    return min(max(longest, min(len(heading), 24), 11), _WIDEST) + 3


def _heading(sheet: Any, text: str) -> Any:
    cell = _text(sheet, text)
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", fgColor=palette.BUS.removeprefix("#"))
    cell.alignment = Alignment(wrap_text=True, vertical="center")
    return cell


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, str):
        return _text(sheet, value) if value else None
    if value is None or not math.isfinite(value):
        return None
    if isinstance(value, bool) or (value % 1 == 0 and abs(value) < 1000) or abs(value) < 0.1:
        return value
    cell = WriteOnlyCell(sheet, value)
    cell.number_format = "#,##0.00" if value % 1 else "#,##0"
    return cell


def _text(sheet: Any, text: str) -> Any:
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", text))
    cell.data_type = "s"  # openpyxl takes "=1+1" for a formula and "#N/A" for an error.
    if text.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # It stays text even after someone edits the cell.
    if len(text) > _WIDEST:
        cell.alignment = Alignment(wrap_text=True, vertical="top")
    return cell
