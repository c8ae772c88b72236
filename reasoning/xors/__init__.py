"""Find the XORs of a formula, and eliminate over them."""
