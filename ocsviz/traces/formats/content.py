"""A file that is being read: its bytes, the user's options, and the views of it that formats ask for."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import Any, TypeVar

import pandas as pd

from ocsviz.model import TraceError
from ocsviz.model.guesses import Guess, Notices, choosing
from ocsviz.traces.files.archive import ask_for_member, pick, traces_in
from ocsviz.traces.files.arrays import Array, is_array_file, is_market, read_arrays
from ocsviz.traces.files.source import Source, load, unzipped, zip_kind
from ocsviz.traces.files.text import CODE_PAGES, NO_TRACE, decode, is_yaml, shown, without_markdown
from ocsviz.traces.formats.lines import Coflows, Line, data_lines
from ocsviz.traces.options import Options
from ocsviz.traces.tables.delimited import header_by_shape, named_header, read_delimited, without_alignment
from ocsviz.traces.tables.frames import read_frame, read_parquet
from ocsviz.traces.tables.grid import Grid, Sheet
from ocsviz.traces.tables.headers import FLOWS, Schema
from ocsviz.traces.tables.records import looks_like_json, read_json
from ocsviz.traces.tables.sheets import sheet_grid
from ocsviz.traces.tables.units import with_whole_header
from ocsviz.traces.tables.workbook import XLS, read_workbook, sheet_names

_T = TypeVar("_T")
_SAMPLE_LINES = 200
_YAML = "The file is YAML, which is not read. Save it as JSON, as json.dump(yaml.safe_load(file), out) does in Python."


@dataclass
class Content:
    """Each view is made when it is first asked for, and then adds its notices."""

    data: bytes
    options: Options
    frame: pd.DataFrame | None = None
    notices: Notices = field(default_factory=list)
    _results: dict[object, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, source: Source | pd.DataFrame, options: Options) -> Content:
        """Open a file. Of a zip, open the member that was picked, or the only one that may be a trace."""
        if isinstance(source, pd.DataFrame):
            return cls(b"", options, source)
        content = cls(load(source), options)
        if zip_kind(content.data) != "archive":
            return content
        paths, member = traces_in(content.data), options.member
        if not paths:
            raise TraceError("The zip holds no file. Choose another.")
        if not member and len(paths) > 1:
            return content
        # "runs.xlsx/Sheet2" picks a member, and one within it.
        outer = next((name for name in paths if member and member.startswith(f"{name}/")), None)
        name = outer or (pick(member, list(paths), "file") if member else next(iter(paths)))
        inner = member.removeprefix(f"{outer}/") if member and outer else None
        content = cls(load(next(unzipped(content.data, [paths[name]]))), replace(options, member=inner))
        if content.kind == "archive":
            raise TraceError(f"{shown(name)} is a zip inside the zip. Unpack it first.")
        content.notices.append(f"Read {shown(name, 80)} from the zip.")
        return content

    def once(self, function: Callable[[Content], _T]) -> _T:
        """Return a function's result for this file, working it out the first time only."""
        if function not in self._results:
            self._results[function] = function(self)
        result: _T = self._results[function]
        return result

    @cached_property
    def kind(self) -> str:
        """The container: frame, archive, workbook, arrays, parquet, json, market (Matrix Market) or text."""
        if self.frame is not None:
            return "frame"
        if is_array_file(self.data):
            return "arrays"
        if self.data.startswith(XLS):
            return "workbook"
        if self.data.startswith(b"PAR1"):
            return "parquet"
        return zip_kind(self.data) or (
            "json" if looks_like_json(self.text) else "market" if is_market(self.text) else "text"
        )

    @property
    def members(self) -> list[str]:
        """The files, sheets or matrices that the option `member` can pick from."""
        if self.kind == "arrays":
            return [name for name, array in read_arrays(self.data).items() if array.ndim > 1]
        if self.kind == "workbook":
            return sheet_names(self.data)
        return list(traces_in(self.data)) if self.kind == "archive" else []

    @cached_property
    def text(self) -> str:
        guessed: list[str] = []
        text = decode(self.data, self.options.encoding, guessed)
        for notice in guessed:  # the European code pages come first, and the East Asian ones last
            pages = CODE_PAGES if "cp1252" in notice else CODE_PAGES[::-1]
            self.notices.append(Guess(notice, choosing("encoding", (page for page in pages if page not in notice))))
        if is_yaml(text := without_markdown(text, self.notices)):
            raise TraceError(_YAML)
        return text

    def lines(self, notices: Notices | None = None) -> Iterator[Line]:
        """Yield the lines that hold data. A first look gives a list of its own for the notices."""
        return data_lines(self.text, self.notices if notices is None else notices)

    @cached_property
    def first_lines(self) -> list[Line]:
        """Enough lines to tell the format by; none unless the file is plain text."""
        return list(islice(self.lines([]), _SAMPLE_LINES)) if self.kind == "text" else []

    def coflows(self) -> Coflows:
        return Coflows(self.options, self.notices)

    @cached_property
    def arrays(self) -> dict[str, Array]:
        """The saved arrays by name. Of those that are not vectors, only the member if one was picked."""
        arrays = read_arrays(self.data)
        if not self.options.member:
            return arrays
        picked = pick(self.options.member, [name for name, array in arrays.items() if array.ndim > 1], "array")
        return {name: array for name, array in arrays.items() if name == picked or array.ndim < 2}

    @cached_property
    def cells(self) -> Grid | list[Sheet]:
        """The cells of any container but plain text: under their header, or as sheets of plain rows."""
        if self.frame is not None:
            return read_frame(self.frame)
        if self.kind == "archive":
            raise ask_for_member("Besides any README or licence, the zip holds", self.members, "file")
        if self.kind == "arrays":
            return self._array_cells()
        if self.kind == "workbook":
            return read_workbook(self.data, self.options.member, self.notices)
        return read_parquet(self.data) if self.kind == "parquet" else read_json(self.text, self.options, self.notices)

    def _array_cells(self) -> Grid:
        """Return the table that vectors of one length make, or the one array with a row per flow."""
        wide = {name: array for name, array in self.arrays.items() if array.ndim > 1}
        vectors = {name: array for name, array in self.arrays.items() if array.ndim == 1 and len(array) > 1}
        if not wide and len(vectors) > 2 and len({len(array) for array in vectors.values()}) == 1:
            return read_frame(pd.DataFrame(vectors))
        if len(wide) > 1:
            raise ask_for_member("The file holds", list(wide), "array")
        array = next(iter(wide.values()), None)
        if array is None or array.ndim > 2 or hasattr(array, "toarray") or not array.size:
            found = "no matrix" if array is None else "×".join(map(str, array.shape))
            raise TraceError(f"The file holds {found}. Save one M×N×N array, or N×N arrays of one size.")
        return read_frame(pd.DataFrame(array))

    def grid(self, schema: Schema) -> Grid:
        """Return the file's table."""
        return with_whole_header(self._grid(schema), self.notices)

    def _grid(self, schema: Schema) -> Grid:
        wanted = NO_TRACE if schema is FLOWS else f"Expected a table with the columns {', '.join(schema.required)}."
        if self.kind not in ("text", "market"):
            if grid := self.cells if isinstance(self.cells, Grid) else sheet_grid(self.cells, schema, self.notices):
                return grid
            if self.options.member:
                raise TraceError(f"{shown(self.options.member)} holds no table. Pick another part. {wanted}")
            raise TraceError(f"The file is not a trace: no sheet or list in it holds a table. {wanted}")
        text = without_alignment(self.text, self.options)
        named = named_header(text, schema)
        if header := named if named and named.score > 1 else header_by_shape(text) or named:
            return read_delimited(text, header, self.options, self.notices)
        if not self.text.strip():
            raise TraceError("The file is empty, so it has no flows. Choose another file.")
        number, line = next((n, line) for n, line in enumerate(self.text.split("\n", 10_000), 1) if line.strip())
        raise TraceError(f"Line {number}: {shown(line)} is not a header row or a line of a known format. {wanted}")
