"""Find the symmetries of a formula or a problem, and break them with a proof."""
