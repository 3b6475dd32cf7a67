"""The binary workbooks of Excel 95 to 2003."""

import io
from collections.abc import Iterator

from ....toolboxes.text.cells import clean
from ..dates import DAY_ZERO_1904
from ..grid import Grid
from .sheet import Book


def read_xls(content: bytes, book: Book) -> Iterator[Grid]:
    """The grids of the worksheets."""
    import xlrd

    with xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    ) as source:
        if source.datemode:
            book.day_zero = DAY_ZERO_1904
        formats = [source.format_map[style.format_key] for style in source.xf_list]
        for page in source:
            if sheet := book.sheet(page.name, not page.visibility):
                for i, row in enumerate(page.get_rows(), 1):
                    for j, cell in enumerate(row, 1):
                        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                            form = formats[cell.xf_index].format_str
                            unnamed = "ymd" if cell.ctype == xlrd.XL_CELL_DATE else ""
                            sheet.put(i, j, book.number(cell.value, form or unnamed))
                        elif cell.ctype == xlrd.XL_CELL_ERROR:
                            sheet.put(i, j, xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
                        else:
                            is_truth = cell.ctype == xlrd.XL_CELL_BOOLEAN
                            sheet.put(i, j, str(bool(cell.value)) if is_truth else clean(cell.value))
                for top, bottom, left, right in page.merged_cells:
                    sheet.merge(range(top + 1, bottom + 1), range(left + 1, right + 1))
                yield sheet.grid()
            source.unload_sheet(page.name)
