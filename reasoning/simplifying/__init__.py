"""Simplify a circuit's CNF with a proof, until its XORs show. simplifier.py lists the steps."""
