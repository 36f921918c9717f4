"""Which column plays which role: as the user says, or else as the header suggests. In doubt, ask."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ocsviz.model import AmbiguousTraceError, TraceError
from ocsviz.traces.files.text import shown
from ocsviz.traces.tables.cells import is_blank, is_figure
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.named import PORT_ROLES, Column, Columns, named_columns
from ocsviz.traces.tables.names import ROLES, bare, match

IGNORED_COLUMN = "Ignored the column"
_CAPTION_ROWS = 20  # enough to tell a caption from data
_PORT_NUMBER = re.compile(r".*port(id|no|number)?")
_HOST = re.compile(r"src|source|sender|dst|dest|destination|receiver|from|to|.*(host|node|server|ip|addr|machine).*")
_TIME = re.compile(r"^[0-9]|[0-9]:[0-9]|[12][0-9]{3}")
_ADDRESS = re.compile(r"[0-9]{1,3}(\.[0-9]{1,3}){3}|[0-9a-f:]*::[0-9a-f:]*|([0-9a-f]{1,4}:){5,7}[0-9a-f]{1,4}", re.I)


@dataclass(frozen=True)
class Schema:
    """The roles that one kind of table needs, and those it may have."""

    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    stand_ins: tuple[tuple[str, str], ...] = ()  # a required role, and one that will do in its place
    telling: tuple[str, ...] = ()  # optional roles that help to tell a header from a title

    def score(self, header: Sequence[object]) -> int:
        """Return how many of the required and telling roles a row names."""
        return len(self._named(header, (*self.required, *self.telling)))

    @property
    def full_score(self) -> int:
        return len(self.required) + len(self.telling)

    def is_met(self, header: Sequence[object]) -> bool:
        """Tell whether a row names every required role."""
        return len(self._named(header, self.required)) == len(self.required)

    def either(self, role: str) -> list[str]:
        """Return a role and those that will do in its place."""
        return [role, *(other for wanted, other in self.stand_ins if wanted == role)]

    def _named(self, header: Sequence[object], roles: Sequence[str]) -> list[str]:
        cells = [cell for cell in header[:500] if isinstance(cell, str) and len(cell) < 80]
        return [role for role in roles if any(match(cell, each) for cell in cells for each in self.either(role))]


FLOWS = Schema(("src", "dst", "size"), ("coflow", "weight", "arrival"), telling=("coflow",))
CIRCUITS = Schema(
    ("coflow", "src", "dst", "core", "start", "end"), ("size", "setup_start"), (("end", "duration"),), ("size",)
)


def guess_roles(grid: Grid, schema: Schema, columns: Columns | None) -> tuple[dict[str, Column], list[str]]:
    """Return the likeliest column for each role that has one, and what is in doubt."""
    named = named_columns(columns, grid.header) if columns else {}
    found = {role: column for role, column in named.items() if column}
    doubts = []
    for role in (*schema.required, *schema.optional, *(other for _, other in schema.stand_ins)):
        if role in named or any(wanted in found for wanted, other in schema.stand_ins if other == role):
            continue
        taken = {column.at for column in found.values()}
        if not (ranked := [each for each in _candidates(grid, role, schema) if each[1].at not in taken]):
            continue
        rank, found[role] = ranked[0]
        name = shown(grid.header[found[role].at])
        if len(ranked) > 1 and ranked[1][0] == rank:
            doubts.append(f"the columns {name} and {shown(grid.header[ranked[1][1].at])} could both be the {role}")
        if found[role].factor is None:
            doubts.append(f"the unit of {name} is unknown")
    if missing := [ROLES[role].description for role in schema.required if not found.keys() & schema.either(role)]:
        names = ", ".join(shown(cell) for cell in grid.header[:12])
        doubts.append(
            f"the table has no column for the {', '.join(missing)}. It needs the columns "
            f"{', '.join(schema.required)}, and has {names}"
            if grid.headed or columns
            else f"the table has no header to say what its {len(grid.header)} columns are"
        )
    elif schema is FLOWS:
        doubts += _tcp_doubts(grid, found)
    return found, doubts


def assign_roles(grid: Grid, schema: Schema, columns: Columns | None, notices: list[str]) -> dict[str, Column]:
    """Return each role's column. Synonyms, conversions and unused columns become notices."""
    found, doubts = guess_roles(grid, schema, columns)
    if doubts:
        message = f"{grid.where(-1 if grid.headed else 0, 0)}: {doubts[0]}."
        if schema is FLOWS:
            raise ask_for_columns(message)
        raise TraceError(f"{message} Rename or convert the columns.")
    for role, column in sorted(found.items(), key=lambda each: each[1].at):
        took = f"Took column {shown(grid.header[column.at])} as {role}"
        unit = ROLES[role].usual_units[:1]
        if column.factor != 1:
            notices.append(f"{took}, converted to {unit[0]} (× {float(column.factor or 1):g}).")
        elif bare(grid.header[column.at]) not in (bare(role), bare(role + "".join(unit))):
            notices.append(f"{took}.")
    used = {column.at for column in found.values()}
    unused = [cell for at, cell in enumerate(grid.header) if at not in used and not _is_our_caption(grid, at)]
    if names := [shown(cell) for cell in unused if cell.strip()]:
        notices.append(f"{IGNORED_COLUMN}{'s' * (len(names) > 1)} {', '.join(names[:12])}.")
    return found


def _is_our_caption(grid: Grid, at: int) -> bool:
    """Tell whether a column is the one in which our own exports state their setting, in the first row only."""
    return grid.header[at] == "setting" and all(map(is_blank, grid.columns[at].iloc[1:_CAPTION_ROWS]))


def ask_for_columns(cause: str) -> AmbiguousTraceError:
    """Return the error that asks the user which column is which."""
    return AmbiguousTraceError(f"{cause} Say which column is which, and in what unit.", "columns")


def _candidates(grid: Grid, role: str, schema: Schema) -> list[tuple[int, Column]]:
    """Return the columns that could play a role, each after its rank, the best first."""
    ranked = [
        (found.rank, Column(at, found.factor, found.has_unit, found.loose))
        for at, cell in enumerate(grid.header)
        if (found := match(cell, role))
    ]
    if role == "arrival":
        ranked = [each for each in ranked if not each[1].loose or _may_be_arrivals(grid, each[1].at)]
    if role in PORT_ROLES and schema is FLOWS:
        # Beside a host, a port is a TCP port and not the switch's.
        others = [each for each in ranked if not _PORT_NUMBER.fullmatch(bare(grid.header[each[1].at]))]
        if any(_HOST.fullmatch(bare(grid.header[column.at])) for _, column in others):
            ranked = others
    return sorted(ranked, key=lambda each: each[0])


def _may_be_arrivals(grid: Grid, at: int) -> bool:
    """Tell whether a column holds times. In a table of circuits they are a scheduler's doing, not arrivals."""
    return not CIRCUITS.is_met(grid.header) and any(
        is_figure(cell) or _TIME.search(str(cell)) for cell in grid.first_cells(at)
    )


def _tcp_doubts(grid: Grid, found: dict[str, Column]) -> list[str]:
    """Doubt a column of port numbers if a column that we could not place holds network addresses."""
    ports = [found[role].at for role in PORT_ROLES if not found[role].named]
    ports = [at for at in ports if _PORT_NUMBER.fullmatch(bare(grid.header[at]))]
    used = {column.at for column in found.values()}
    return [
        f"{shown(grid.header[ports[0]])} may be a TCP port, since {shown(name)} holds addresses"
        for at, name in enumerate(grid.header)
        if ports and at not in used and any(_ADDRESS.fullmatch(str(cell).strip()) for cell in grid.first_cells(at))
    ]
