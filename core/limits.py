"""Limits on input and output. docs/command.md states them for users."""

#: Checkers hold a literal in a signed 32-bit integer.
MAX_VARIABLE = 2**31 - 1
MAX_WIDTH = 1_000_000
#: Of a coefficient.
MAX_DIGITS = 1000
MAX_LINE_LENGTH = 32 * 2**20
MAX_INPUT_BYTES = 16 * 2**30
#: Real proofs compress about tenfold. Small files may expand as they like.
MAX_EXPANSION = 200
FREE_EXPANSION_BYTES = 32 * 2**20
#: Of a formula that is checked, solved or propagated over.
MAX_LOADED_CLAUSES = 20_000_000
#: Of a check matrix.
MAX_COLUMNS = 20_000
MAX_ROWS = 100_000
MATRIX_TOO_LARGE = f"larger than the limit of {MAX_ROWS:,} rows and {MAX_COLUMNS:,} columns"
#: The defaults of `--max-clauses`.
MAX_CLAUSES = 100_000_000
MAX_COMPARED_CLAUSES = 5_000_000
MAX_OUTPUT_BYTES = 64 * 2**30
