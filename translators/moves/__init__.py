"""What the clausal strategies share: short XORs as clauses, and the moves between them."""
