"""Branch and bound with a VeriPB proof: what every such search has in common."""
