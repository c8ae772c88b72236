"""The race is won by the clocks, whichever search ends first."""

import pytest

from xortrans.solver.race import race


class Scripted:
    """A search that refutes after this many bytes, and writes `pace` of them in each wait."""

    ticks = 0

    def __init__(self, size, pace):
        self.size, self.pace, self.written = size, pace, 0
        self.is_running, self.satisfiable = True, None

    def wait(self, _):
        self.written = min(self.size, self.written + self.pace)
        if self.written == self.size:
            self.is_running, self.satisfiable = False, False

    def proof_bytes(self):
        return self.written

    def is_stalled(self):
        return False


@pytest.mark.parametrize("paces", [(1, 100), (100, 1), (7, 7)])
@pytest.mark.parametrize(("plain_size", "plain_wins"), [(50, True), (160, True), (161, False)])
def test_the_pace_does_not_change_the_winner(paces, plain_size, plain_wins):
    plain, other = Scripted(plain_size, paces[0]), Scripted(100, paces[1])
    others_states = []
    winner = race(plain, other, 10, 50, lambda: others_states.append(other.is_running))
    assert (winner is plain) == plain_wins and not any(others_states)
    assert others_states or paces != (1, 100)
