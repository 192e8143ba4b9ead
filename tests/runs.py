"""Short, repeatable runs for tests."""

from core.engine import Settings, nest
from core.geometry.validator import validate


def brief(**settings):
    return Settings(**{"seconds": None, "evaluations": 300, "threads": 1, **settings})


def nested(job, start=None, **settings):
    """The layout, which must be valid, and must not hide one that the validator refused."""
    result = nest(job, brief(**settings), start=start)
    assert result.notices == ()
    assert validate(result.layout) == []
    return result.layout
