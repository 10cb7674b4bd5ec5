"""The sizes past which a problem is refused. All are well above real use."""

MAX_VARIABLES = 1_000_000
MAX_ROWS = 1_000_000
MAX_NONZEROS = 50_000_000  # in the rows, both as given and in the 0-1 form
MAX_CELLS = 50_000_000  # rows x columns, wherever zeros are stored too
MAX_ITEMS = 2_000_000  # 0-1 items, once ranges and sets are written as such
MAX_CHOICES = 10_000  # values of one variable that has a finite set or a table

# Every whole number up to here is exact in a float64.
MAX_COEFFICIENT = 2**53

# The sum of magnitudes in one row of the 0-1 form, so that two such sums fit an int64.
MAX_ROW_SUM = 2**62 - 1

MAX_FILE_BYTES = 512 << 20  # both as stored and unpacked
