"""Find cardinality constraints in clauses, and refute a formula by summing them."""
