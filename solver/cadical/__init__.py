"""CaDiCaL in a process of its own, the Gauss-Jordan propagator beside it, and its proof."""
