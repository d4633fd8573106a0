"""How large a file may be. The limits hold for what a gzip file or a pipe gives, too."""

MAX_FILE_BYTES = 200 * 10**6
MAX_UNPACKED_BYTES = 400 * 10**6
MAX_ROWS = 2_000_000
MAX_CELLS = 60_000_000
MAX_WORKBOOK_CELLS = 20_000_000
MAX_WORKBOOK_MEMORY = 3 * 10**9
HEADER_SEARCH_ROWS = 60
SMALLER_EXPORT = "export a shorter period or fewer products"
