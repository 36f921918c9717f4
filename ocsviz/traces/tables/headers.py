"""Which column plays which role: as the user says, or else as the header suggests. In doubt, ask."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ocsviz.model import AmbiguousTraceError, TraceError
from ocsviz.model.guesses import Alternative, Guess, Notices, assuming
from ocsviz.traces.files.text import shown
from ocsviz.traces.options import Options
from ocsviz.traces.tables.cells import is_blank, is_figure
from ocsviz.traces.tables.grid import Grid
from ocsviz.traces.tables.named import FLOW_ROLES, PORT_ROLES, Column, named_columns
from ocsviz.traces.tables.names import ROLES, bare, match, unit_name
from ocsviz.traces.tables.units import table_unit

IGNORED_COLUMN = "Ignored the column"
_CAPTION_ROWS = 20  # enough to tell a caption from data
_PORT_NUMBER = re.compile(r".*port(id|no|number)?")
_HOST = re.compile(r"src|source|sender|dst|dest|destination|receiver|from|to|.*(host|node|server|ip|addr|machine).*")
_RATE = re.compile(r"(?i)/|per[\W_]*s|[0-9]")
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


def guess_roles(grid: Grid, schema: Schema, options: Options, notices: Notices) -> tuple[dict[str, Column], list[str]]:
    """Return the likeliest column for each role that has one, and what is in doubt."""
    empty = [at for at in range(len(grid.header)) if not grid.headed and not grid.first_cells(at)]
    named = named_columns(options.roles, grid.header, empty) if options.roles else {}
    named |= {role: None for role in schema.optional if options.assumed.get(role) in ("none", "one")}
    found = {role: column for role, column in named.items() if column}
    doubts = []
    for role in (*schema.required, *schema.optional, *(other for _, other in schema.stand_ins)):
        if role in named or any(wanted in found for wanted, other in schema.stand_ins if other == role):
            continue
        taken = {column.at for column in found.values()}
        if not (ranked := [each for each in _candidates(grid, role, schema) if each[1].at not in taken]):
            continue
        rank, column = ranked[0]
        name, doubt = shown(grid.header[column.at]), ""
        if len(ranked) > 1 and ranked[1][0] == rank:
            doubt = f"the columns {name} and {shown(grid.header[ranked[1][1].at])} could both be the {role}"
        elif column.factor is None and not options.unit(role):
            doubt = f"the unit of {name} is unknown"
        if not (doubt and role == "arrival" and column.loose):  # such a column is not needed
            found[role] = column
            doubts += [doubt] if doubt else []
    for role, column in found.items():
        is_open = role == "size" and not column.has_unit
        if unit := options.unit(role) or (table_unit(grid, notices) if is_open else None):
            found[role] = column._replace(factor=unit, has_unit=True)
    if missing := [ROLES[role].description for role in schema.required if not found.keys() & schema.either(role)]:
        names = ", ".join(shown(cell) for cell in grid.header[:12])
        doubts.insert(
            0,
            f"the table has no column for the {', '.join(missing)}. It needs the columns "
            f"{', '.join(schema.required)}, and has {names}"
            if grid.headed or options.roles
            else f"the table has no header to say what its {len(grid.header)} columns are",
        )
    elif schema is FLOWS:
        doubts += _tcp_doubts(grid, found)
    return found, doubts


def assign_roles(grid: Grid, schema: Schema, options: Options, notices: Notices) -> dict[str, Column]:
    """Return each role's column. Synonyms, conversions and unused columns become notices."""
    found, doubts = guess_roles(grid, schema, options, notices)
    if doubts:
        message = f"{grid.where(-1 if grid.headed else 0, 0)}: {doubts[0]}."
        if schema is FLOWS:
            raise ask_for_columns(message)
        raise TraceError(f"{message} Rename or convert the columns.")
    used = {column.at for column in found.values()}
    unused = [cell for at, cell in enumerate(grid.header) if at not in used and not _is_our_caption(grid, at)]
    for role, column in sorted(found.items(), key=lambda each: each[1].at):
        name, unit = grid.header[column.at], "".join(ROLES[role].usual_units[:1])
        others = [] if column.named else _other_readings(name, role, unused, options)
        converted = f", converted to {unit} (× {float(column.factor or 1):g})" if column.factor != 1 else ""
        if others or converted or bare(name) not in (bare(role), bare(role + unit)):
            notices.append(Guess(f"Took column {shown(name)} as {role}{converted}.", others))
    if schema is FLOWS and "coflow" not in found and options.assumed.get("coflow") != "one":
        groups = [name for at, name in enumerate(grid.header) if grid.headed and name in unused and _repeats(grid, at)]
        notice = "No column was taken as the coflow, so each flow is its own coflow."
        notices.append(Guess(notice, [*_taking(groups[:3], "coflow", options), *assuming("coflow", "one")]))
    if names := [shown(cell) for cell in unused if cell.strip()]:
        notices.append(f"{IGNORED_COLUMN}{'s' if len(names) > 1 else ''} {', '.join(names[:12])}.")
    return found


def _other_readings(name: str, role: str, unused: list[str], options: Options) -> list[Alternative]:
    """Return what else could play a role: another column, none, or the same in another unit."""
    others = _taking([cell for cell in unused if match(cell, role)], role, options)
    if role in FLOWS.optional and role not in bare(name):
        others += assuming(role, "none")
    if role == "size" and not options.unit(role) and (bits := re.search(r"[KMGT]b(?![a-z])", name)):
        others += assuming(role, f"{bits[0]}it")
    return others


def _taking(names: list[str], role: str, options: Options) -> list[Alternative]:
    """Return the ways to give each of some columns a role, beside what the user has said."""
    given = f"{options.columns}," if options.columns else ""
    can_be_added = not given or (isinstance(options.columns, str) and "=" in given)
    names = [name for name in names if can_be_added and name and not re.search("[,=]", name)]
    return [Alternative(f"Take {shown(name)} as {role}", {"columns": f"{given}{role}={name}"}) for name in names]


def _is_our_caption(grid: Grid, at: int) -> bool:
    """Tell whether a column is the one in which our own exports state their setting, in the first row only."""
    return grid.header[at] == "setting" and all(map(is_blank, grid.columns[at].iloc[1:_CAPTION_ROWS]))


def ask_for_columns(cause: str) -> AmbiguousTraceError:
    """Return the error that asks the user which column is which."""
    return AmbiguousTraceError(f"{cause} Say which column is which, and in what unit.", "columns")


def as_flows(width: int) -> list[Alternative]:
    """Return the usual ways to list flows in so many columns."""
    lists = [",".join(FLOW_ROLES[:width])] if 4 <= width <= len(FLOW_ROLES) else []
    lists += {3: ["src,dst,size"], 4: ["src,dst,size,arrival"]}.get(width, [])
    return [Alternative(f"Flows: {each.replace(',', ', ')}", {"format": None, "columns": each}) for each in lists]


def _candidates(grid: Grid, role: str, schema: Schema) -> list[tuple[int, Column]]:
    """Return the columns that could play a role, each after its rank, the best first."""
    ranked = [
        (found.rank, Column(at, found.factor, found.has_unit, found.loose))
        for at, cell in enumerate(grid.header)
        if (found := match(cell, role))
    ]
    if role in ("arrival", "weight"):
        ranked = [each for each in ranked if _may_be(role, grid, each[1])]
    if role in PORT_ROLES and schema is FLOWS:
        # Beside a host, a port is a TCP port and not the switch's.
        others = [each for each in ranked if not _PORT_NUMBER.fullmatch(bare(grid.header[each[1].at]))]
        if any(_HOST.fullmatch(bare(grid.header[column.at])) for _, column in others):
            ranked = others
    if role == "coflow":  # an id that is different on every row numbers the flows
        groups = [each for each in ranked if bare(grid.header[each[1].at]) != "id" or _repeats(grid, each[1].at)]
        ranked = groups or ranked
    if role == "size" and all(bare(grid.header[column.at]) == "bandwidth" for _, column in ranked):
        units = {at: unit_name(name, role) for at, name in enumerate(grid.header) if not _RATE.search(name)}
        ranked = [(0, Column(at, ROLES[role].units[unit], True)) for at, unit in units.items() if unit[1:]] or ranked
    return sorted(ranked, key=lambda each: each[0])


def _repeats(grid: Grid, at: int) -> bool:
    return bool(grid.columns[at].duplicated().any())


def _may_be(role: str, grid: Grid, column: Column) -> bool:
    """Tell whether a column holds numbers or times, if its name leaves room for doubt, as "release" does."""
    if column.loose and CIRCUITS.is_met(grid.header):
        return False  # the times of circuits are a scheduler's doing
    return role in bare(grid.header[column.at]) or any(
        is_figure(cell) or _TIME.search(str(cell)) for cell in grid.first_cells(column.at)
    )


def _tcp_doubts(grid: Grid, found: dict[str, Column]) -> list[str]:
    """Doubt columns of port numbers if two columns that we could not place hold network addresses."""
    names = [grid.header[found[role].at] for role in PORT_ROLES if not found[role].named]
    ports = [name for name in names if _PORT_NUMBER.fullmatch(bare(name))]
    used = {column.at for column in found.values()}
    hosts = [
        name
        for at, name in enumerate(grid.header)
        if ports and at not in used and any(_ADDRESS.fullmatch(str(cell).strip()) for cell in grid.first_cells(at))
    ]
    return [f"{shown(ports[0])} may be a TCP port, since {shown(hosts[0])} holds addresses"] if len(hosts) > 1 else []
