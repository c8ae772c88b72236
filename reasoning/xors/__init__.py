"""Find a formula's XORs, eliminate over them, and prove the premises of a record from them."""
