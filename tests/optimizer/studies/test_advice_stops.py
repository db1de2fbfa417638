"""A second look at a plant's recommendations ends when the work is stopped."""

from types import SimpleNamespace

import numpy as np

from optimizer.studies import advice


def test_only_lines_that_would_change_are_measured_again_and_none_after_a_stop(monkeypatch):
    watch = SimpleNamespace(stopped=False)
    sizings = [SimpleNamespace(sizes=np.array([5.0])) for _ in range(3)]
    option = SimpleNamespace(sizes=np.array([[5.0], [4.0], [4.0]]))
    looked_at = []

    def look_and_stop(goal, sizing, rivals):
        looked_at.append(goal)
        watch.stopped = True
        return sizing

    monkeypatch.setattr(advice, "_with_alternatives", lambda *_: advice.Advice(sizings, [option], None))
    monkeypatch.setattr(advice, "_beats", lambda *_: True)
    monkeypatch.setattr(advice, "reconsidered", look_and_stop)
    advice.advise(["first", "second", "third"], sizings, watch)
    assert looked_at == ["second"]
