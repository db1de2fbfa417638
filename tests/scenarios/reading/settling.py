"""What must hold of every doubt, whatever it is about."""

from contextlib import suppress

from scenarios.errors import InputError
from scenarios.model.scenario import Scenario


def figures(result):
    if isinstance(result, Scenario):
        return result.with_doubts(())
    return result.machines


def with_answer(keywords, answer):
    merged = dict(keywords)
    for name, value in answer.keywords.items():
        if isinstance(value, dict):
            value = merged.get(name, {}) | value
        elif isinstance(value, list):
            value = merged.get(name, []) + value
        merged[name] = value
    return merged


def settled_doubts(read, file, **keywords):
    """Return a reading's doubts. Each answer must end its doubt, and the last must change nothing."""
    result = read(file, **keywords)
    for doubt in result.doubts:
        *others, kept = doubt.answers
        confirmed = read(file, **with_answer(keywords, kept))
        assert figures(confirmed) == figures(result)
        assert doubt.question not in [one.question for one in confirmed.doubts]
        for answer in others:
            with suppress(InputError):  # Another reading may need more than the file has.
                assert doubt not in read(file, **with_answer(keywords, answer)).doubts
    if result.doubts:
        accepted = read(file, accept=True, **keywords)
        again = read(file, **keywords, choices=getattr(accepted, "source", accepted).choices)
        assert not accepted.doubts and not again.doubts
        assert figures(accepted) == figures(again) == figures(result)
    return list(result.doubts)


def told(doubts):
    """All that the doubts say, but for the one that asks for the shifts."""
    parts = [
        part
        for doubt in doubts
        if doubt.answers[-1].keywords != {"shifts": "auto"}
        for part in (doubt.question, doubt.taken, doubt.effect, *(answer.flag for answer in doubt.answers))
    ]
    return " ".join(parts)
