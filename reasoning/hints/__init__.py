"""Unit propagation, and the hints that let a checker repeat it without a search."""
