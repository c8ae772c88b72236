"""Error-correcting codes: their light words, their symmetries, and their distance as a problem."""
