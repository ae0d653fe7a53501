"""How a long piece of work says how far it has come, without knowing who listens.

Where nobody listens, as in a call from Python, `with_progress` and `doing` have no effect.
Whoever watches the run sees their words, so those are fixed, and never come from the data.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import TypeVar

Item = TypeVar("Item")


@dataclass(frozen=True)
class Step:
    """So many things of a kind are `done`, and the next is being worked on."""

    things: str = ""  # in the plural, such as "regions"
    done: int = 0
    of: int = 0
    doing: str = ""  # the part of that work, such as "comparing pairs"


@dataclass
class _Listener:
    hears: Callable[[Step], None]
    step: Step

    def tell(self, step: Step) -> None:
        self.step = step
        self.hears(step)


_LISTENER: ContextVar[_Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(hears: Callable[[Step], None]) -> Iterator[None]:
    """`hears` is called at once, with an empty step, and then with each new one."""
    listener = _Listener(hears, Step())
    token = _LISTENER.set(listener)
    try:
        hears(listener.step)
        yield
    finally:
        _LISTENER.reset(token)


def with_progress(items: Collection[Item], things: str) -> Iterator[Item]:
    """The items, in turn. Each counts as done when the next is asked for."""
    listener = _LISTENER.get()
    for done, item in enumerate(items):
        if listener:
            listener.tell(Step(things, done, len(items)))
        yield item
    if listener:
        listener.tell(Step(things, len(items), len(items)))


def doing(work: str) -> None:
    """Name the part of the work that begins now. A count that is complete is dropped."""
    listener = _LISTENER.get()
    if listener:
        step = listener.step
        listener.tell(replace(step, doing=work) if step.done < step.of else Step(doing=work))
