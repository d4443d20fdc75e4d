"""Long work says here what it is doing. The command line listens; by default nobody does."""

from collections.abc import Callable

listeners: list[Callable[[str], None]] = []


def now(doing: str) -> None:
    for listener in listeners:
        listener(doing)
