"""The strategies, behind the interface in strategy.py. predictor.py chooses among them."""

#: For each value of `--strategy`, the module whose `STRATEGY` is its subclass of `Strategy`.
STRATEGIES = {
    "bdd": "bdd",
    "cycle": "cycle.strategy",
    "direct": "direct",
    "forms": "forms.strategy",
    "mixed": "mixed",
    "pb": "pb",
    "sort": "sort",
    "split": "split",
}


def strategy_names() -> list[str]:
    return list(STRATEGIES)
