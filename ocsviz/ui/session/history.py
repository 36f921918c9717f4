"""The versions of something that the visitor edits, for undo and redo."""

from typing import Generic, NamedTuple, TypeVar

_Version = TypeVar("_Version")
_MOST = 100


class History(NamedTuple, Generic[_Version]):
    """The version that is in force `now`, those before it, and those that were undone. The nearest of each is last."""

    now: _Version
    past: tuple[_Version, ...] = ()
    undone: tuple[_Version, ...] = ()

    def then(self, version: _Version) -> "History[_Version]":
        return History(version, (*self.past, self.now)[-_MOST:])

    def after(self, command: object, start: _Version) -> "History[_Version]":
        """Undo, redo or reset to the `start`, if that is the command. None of them loses a version."""
        if command == "reset" and self.now != start:
            return self.then(start)._replace(undone=self.undone)
        if command == "undo" and self.past:
            return History(self.past[-1], self.past[:-1], (*self.undone, self.now))
        if command == "redo" and self.undone:
            return History(self.undone[-1], (*self.past, self.now), self.undone[:-1])
        return self
