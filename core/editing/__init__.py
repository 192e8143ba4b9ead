"""Hand edits, as pure functions from one layout to the next."""

from core.editing.carry import carry_over
from core.editing.locking import locks

__all__ = ["carry_over", "locks"]
