"""How the library reports bad input: errors that stop it, and notices that do not."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

_SHOWN_OF_A_KIND = 5


class InputError(ValueError):
    """The input cannot be used. Each of `faults` names a place, a cause and a remedy."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)


@dataclass(frozen=True)
class Notice:
    """Something that a publisher should know. A description accepts a warning by its `kind`."""

    kind: str
    message: str
    stations: tuple[str, ...] = ()
    level: Literal["warning", "note"] = "warning"


class Faults:
    """Gathers faults so that all are reported together, with many of one kind cut short."""

    def __init__(self) -> None:
        self._shown: dict[str, list[str]] = {}
        self._counts: dict[str, int] = {}

    def __bool__(self) -> bool:
        return bool(self._counts)

    def add(self, kind: str, message: str) -> None:
        """Record a fault. `kind` is a short phrase, such as "negative sigma"."""
        self._counts[kind] = self._counts.get(kind, 0) + 1
        if self._counts[kind] <= _SHOWN_OF_A_KIND:
            self._shown.setdefault(kind, []).append(message)

    def raise_if_any(self) -> None:
        lines: list[str] = []
        for kind, shown in self._shown.items():
            lines += shown
            if more := self._counts[kind] - len(shown):
                lines.append(f"... and {more:,} more of this kind ({kind}).")
        if lines:
            raise InputError(*lines)


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file or key in front of the faults of code that does not know where it is."""
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{place}: {fault}" for fault in error.faults)) from None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A question that offers the nearest known word, with a leading space; or nothing."""
    spelled = {name.casefold(): name for name in known}
    near = get_close_matches(word.casefold(), spelled, n=1)
    return f" Did you mean {spelled[near[0]]}?" if near else ""


def listed(names: Sequence[str], most: int = 12) -> str:
    """Names for a message, cut short when there are many."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
