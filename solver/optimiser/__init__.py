"""Decides a pseudo-Boolean problem, and finds its optimum."""
