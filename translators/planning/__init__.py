"""What to prove and in which order, before any clause is written."""
