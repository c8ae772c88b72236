"""The `cycle` strategy, which plans a sum on a graph and then writes the plan."""
