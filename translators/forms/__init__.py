"""The `forms` strategy: planned on paper first, and written as rows ask for it."""
