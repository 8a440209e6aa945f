"""How much is read. Each limit lies well above real use, so that a runaway file is refused quickly."""

from appraisal.problems import Place, refusal
from appraisal.wording import message

MEGABYTE = 2**20
FILE_BYTES = 1024 * MEGABYTE
UNPACKED_BYTES = 1024 * MEGABYTE
ROWS = 2_500_000
COLUMNS = 2_000
CSV_CELLS = 100_000_000
WORKBOOK_CELLS = 20_000_000
FIGURE_CHARACTERS = 4_000


def check_extent(place: Place, rows: int, columns: int, most_cells: int) -> None:
    for count, limit, key in (
        (rows, ROWS, "input_files.too_many_rows"),
        (columns, COLUMNS, "input_files.too_many_columns"),
        (rows * columns, most_cells, "input_files.too_many_cells"),
    ):
        if count > limit:
            raise refusal(
                place, message(key, count=count, limit=limit), message("input_files.too_many_remedy")
            )
