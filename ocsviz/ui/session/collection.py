"""The one home of all that a user makes: workloads, schedules and the results of experiments."""

from dataclasses import KW_ONLY, dataclass, field, replace
from itertools import count
from secrets import token_hex
from typing import Any, ClassVar, TypeVar, cast

from ocsviz.export import scenario_json
from ocsviz.model import OcsvizError
from ocsviz.request import Setting
from ocsviz.scheduling import ALGORITHMS
from ocsviz.ui.session.footprint import footprint

MOST_ITEMS, MOST_BYTES = 200, 300_000_000
LONGEST_NAME = 80
_MOST_VERSIONS = 100


@dataclass(frozen=True, eq=False)
class Item:
    """Something that a user has made. Each kind is a subclass.

    Attributes
    ----------
    name, origin
        What it is called, which no other item is, and where it came from, in words.
    setting
        The sidebar's setting in which it opens.
    id
        What an address knows it by. Where making a thing twice should give one item, this is a hash of the thing.
    """

    name: str
    origin: str
    setting: Setting
    _: KW_ONLY
    id: str = field(default_factory=lambda: token_hex(5))

    kind: ClassVar[str]
    screen: ClassVar[str] = "schedule"  # where it opens
    extension: ClassVar[str] = "json"
    describes_setting: ClassVar[bool] = True  # whether its setting says how it was made

    def view(self) -> dict[str, str]:
        """Return what an address needs beside the setting to show it."""
        return {}

    def file_text(self) -> str:
        """Return it as a file. This is called outside any Streamlit run."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class OwnWorkload(Item):
    """An uploaded or typed workload. Its setting is the one that it was last seen in, and has its name as a label.

    Attributes
    ----------
    is_typed
        Whether typing changes this item. Typing into any other makes a new one.
    earlier
        Its settings before it was retyped or read again, which the browser's Back can still reach.
    """

    is_typed: bool = False
    earlier: tuple[Setting, ...] = ()

    kind, describes_setting = "Workload", False

    def __post_init__(self) -> None:
        object.__setattr__(self, "setting", replace(self.setting, label=self.name))

    def file_text(self) -> str:
        return scenario_json(self.setting.unscheduled_scenario())


_Kind = TypeVar("_Kind", bound=Item)


@dataclass
class Collection:
    """The items of one browser, which all its tabs share, by id and oldest first.

    Attributes
    ----------
    removed
        Those that Undo can bring back, with the last removed last. They are forgotten when their room is needed.
    """

    items: dict[str, Item] = field(default_factory=dict)
    removed: dict[str, Item] = field(default_factory=dict)

    def all(self, kind: type[_Kind]) -> list[_Kind]:
        return [item for item in list(self.items.values()) if isinstance(item, kind)]

    def get(self, id: str, kind: type[_Kind]) -> _Kind | None:
        item = self.items.get(id)
        return item if isinstance(item, kind) else None

    def add(self, item: _Kind) -> _Kind:
        """Keep an item under a name of its own, unless its id is here already. Return the one that is kept."""
        if item.id not in self.items:
            if _is_full([*self.items.values()]):
                raise OcsvizError(
                    f"There is no room for “{item.name}”: the dashboard keeps {MOST_ITEMS} items or "
                    f"{MOST_BYTES // 10**6} MB for you. Choose what to remove under Your work, and then try again."
                )
            self.removed.pop(item.id, None)
            while _is_full([*self.items.values(), *self.removed.values()]):
                del self.removed[next(iter(self.removed))]
            self.items[item.id] = replace(item, name=self._unused(item.name))
        return cast(_Kind, self.items[item.id])

    def change(self, item: Item, **changes: Any) -> None:
        """Change some fields of an item as it now is, if it is still here."""
        if item.id in self.items:
            self.items[item.id] = replace(self.items[item.id], **changes)

    def rename(self, item: Item, name: str) -> None:
        if name.strip():
            self.change(item, name=self._unused(name, item.id))

    def remove(self, item: Item) -> None:
        if item.id in self.items:
            self.removed[item.id] = self.items.pop(item.id)

    def undo_removal(self) -> Item | None:
        if not self.removed:
            return None
        item = self.removed.popitem()[1]
        self.items[item.id] = replace(item, name=self._unused(item.name))
        return item

    def workload_of(self, setting: Setting) -> OwnWorkload | None:
        """Return the item whose latest version a setting uses."""
        return next((item for item in self.all(OwnWorkload) if item.setting.trace is setting.trace), None)

    def add_version(self, item: OwnWorkload, setting: Setting) -> None:
        self.change(item, setting=setting, earlier=(*item.earlier, item.setting)[-_MOST_VERSIONS:])

    def files(self) -> list[Setting]:
        """Return a setting for each workload that an address may name, with the workloads' latest versions first."""
        workloads = self.all(OwnWorkload)[::-1]
        latest = [item.setting for item in [*workloads, *self.all(Item)] if item.setting.trace]
        return latest + [setting for item in workloads for setting in item.earlier]

    def _unused(self, name: str, but_for: str = "") -> str:
        """Return a name, with a number after it if an algorithm or another item has it."""
        name = " ".join(name.split())[:LONGEST_NAME] or "Untitled"
        taken = {item.name for item in self.all(Item) if item.id != but_for}
        taken |= {row.label for row in ALGORITHMS.values()}
        return next(each for n in count(1) if (each := name if n == 1 else f"{name} ({n})") not in taken)


def _is_full(items: list[Item]) -> bool:
    return len(items) >= MOST_ITEMS or footprint(dict(enumerate(items))) >= MOST_BYTES
