"""The schedules that a visitor has uploaded, each judged against the current workload and fabric."""

from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import pandas as pd

from ocsviz.checking import Conventions, Verdict, guess, judge
from ocsviz.checking.matching import UPLOADED
from ocsviz.model import Fabric, Schedule
from ocsviz.model.wording import counted, time_words
from ocsviz.request import Setting
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state

MOST_UPLOADS = 8
LONGEST_NAME = 40
_CHECKING = "Checking your schedule"


@dataclass(frozen=True, eq=False)
class Upload:
    """A table of circuits, and how its owner wants it read.

    Attributes
    ----------
    digest
        A hash of its content.
    home
        The setting that it was made for, once it has been found feasible in one.
    """

    name: str
    digest: str
    frame: pd.DataFrame
    conventions: Conventions = field(default_factory=Conventions)
    tolerance: float | None = None
    home: Setting | None = None


@dataclass
class Shelf:
    """One visitor's uploads, and how they are on show.

    Attributes
    ----------
    uploads
        By their digests, oldest first.
    shown, explained, left_out
        The digests of the one on show and of any whose waits are explained, and those unticked on Compare.
    as_written
        Whether to show it as it is in this setting, although another reading or setting fits it better.
    """

    uploads: dict[str, Upload] = field(default_factory=dict)
    shown: str = ""
    explained: str = ""
    left_out: set[str] = field(default_factory=set)
    as_written: bool = False

    def show(self, digest: str) -> None:
        self.shown, self.as_written = digest, False

    def add(self, name: str, digest: str, frame: pd.DataFrame) -> None:
        """Keep a table and show it. Beyond `MOST_UPLOADS` the oldest goes, with a notice."""
        self.show(digest)
        if digest in self.uploads:
            return
        self.uploads[digest] = Upload(self._unused(name), digest, frame)
        if len(self.uploads) > MOST_UPLOADS:
            oldest = self.uploads.pop(next(iter(self.uploads)))
            state.notify(f"The dashboard keeps {MOST_UPLOADS} schedules, so {oldest.name} was removed.")

    def change(self, upload: Upload, **changes: Any) -> None:
        """Change some fields of an upload, if it is still here."""
        if upload.digest in self.uploads:
            self.uploads[upload.digest] = replace(self.uploads[upload.digest], **changes)

    def remove(self, upload: Upload) -> None:
        """Forget an upload."""
        self.uploads.pop(upload.digest, None)

    def rename(self, upload: Upload, name: str) -> None:
        """Give an upload another name, with a number after it if that is taken."""
        if name.strip() not in ("", upload.name):
            self.change(upload, name=self._unused(name))

    def _unused(self, name: str) -> str:
        name, taken = " ".join(name.split())[:LONGEST_NAME] or "schedule", {each.name for each in self.uploads.values()}
        return next(each for n in count(1) if (each := name if n == 1 else f"{name} ({n})") not in taken)


@dataclass(frozen=True, eq=False)
class Judged:
    """An upload in one setting.

    Attributes
    ----------
    plan
        Its rows that name a real flow and core there, under the algorithm name ``uploaded:<name>``.
    suggestion
        Its verdict under other conventions, if others fit it better.
    made_for, elsewhere
        If it was made for another setting: how that differs, such as ``δ = 4 ms``, and that setting if it is known.
    faults_elsewhere
        How many violations it has in that setting.
    doubt
        A sentence on a convention that could explain its violations, as a bug could too.
    """

    upload: Upload
    verdict: Verdict
    plan: Schedule
    suggestion: Verdict | None = None
    made_for: str = ""
    elsewhere: Setting | None = None
    faults_elsewhere: int = 0
    doubt: str = ""

    @property
    def name(self) -> str:
        return self.upload.name

    @property
    def feasible(self) -> bool:
        return self.verdict.feasible

    @property
    def splits(self) -> bool:
        """Whether a flow uses several cores, so that the whole-flow bound does not apply."""
        return self.verdict.splits

    @property
    def ranked(self) -> bool:
        """Whether it may be scored beside other schedules: it is feasible, and was made for this setting."""
        return self.feasible and not self.made_for

    @property
    def status(self) -> str:
        """Its state in a few words, to follow its name."""
        if self.faults_elsewhere:
            return f"not feasible, even for {self.made_for}"
        if self.made_for:
            return f"made for {self.made_for}"
        if self.feasible:
            return "feasible, but far too slow" if self.verdict.warning else "feasible"
        if self.suggestion and self.suggestion.feasible:
            return f"feasible only if {self.suggestion.conventions}"
        return f"not feasible: {counted(len(self.verdict.violations), 'violation')}"


def uploads(context: Context) -> list[Judged]:
    """Return each of the visitor's uploads as it stands in a setting, oldest first."""
    shelf = state.part(Shelf)
    judged = [_judged(context, upload) for upload in list(shelf.uploads.values())]
    for each in judged:
        if each.ranked and not each.upload.home and not each.suggestion and context.setting == state.setting():
            shelf.change(each.upload, home=context.setting)
    return judged


def go_to(home: Setting) -> None:
    """Take the setting that an upload was made for, but keep the sidebar's algorithm."""
    state.part(Shelf).as_written = False
    state.put(replace(home, algorithm=state.setting().algorithm, reading=state.setting().reading))


def verdict_of(context: Context, upload: Upload) -> Verdict:
    """Check an upload in a setting, the way its owner wants it read."""
    setting, how = context.setting, (upload.conventions, upload.tolerance)

    def check() -> Verdict:
        options: dict[str, Any] = {"tolerance": upload.tolerance, "use_arrivals": setting.use_arrivals}
        return judge(context.workload, setting.fabric, upload.frame, upload.conventions, **options)

    return context.cached(("verdict", upload.digest, how), check, _CHECKING)


def _judged(context: Context, upload: Upload) -> Judged:
    verdict = verdict_of(context, upload)
    plan = context.cached(
        ("upload", upload.digest, upload.conventions, upload.tolerance, upload.name),
        lambda: replace(verdict.plan, algorithm=f"{UPLOADED}:{upload.name}"),
        _CHECKING,
    )
    judged = Judged(upload, verdict, plan)
    if upload.home:
        made_for = _difference(Context.of(upload.home), context)
        return replace(judged, made_for=made_for, elsewhere=upload.home if made_for else None)
    if not verdict.feasible or verdict.warning:
        best = _guess(context, upload)
        judged = replace(judged, doubt="" if best.feasible else best.doubt)
        if best.conventions and best.conventions != upload.conventions:
            return replace(judged, suggestion=best)
    if verdict.foreign:
        return replace(judged, made_for="another workload")
    if fabric := verdict.made_for:
        made_for = _fabric_difference(fabric, context.setting.fabric)
        elsewhere = replace(context.setting, fabric=fabric)
        faults = len(verdict_of(Context.of(elsewhere), upload).violations)
        return replace(judged, made_for=made_for, elsewhere=elsewhere, faults_elsewhere=faults)
    return judged


def _guess(context: Context, upload: Upload) -> Verdict:
    setting, allow_splits = context.setting, upload.conventions.allow_splits
    return context.cached(
        ("guess", upload.digest, upload.tolerance, allow_splits, setting.name, setting.recipe),
        lambda: guess(
            context.workload,
            setting.fabric,
            upload.frame,
            tolerance=upload.tolerance,
            use_arrivals=setting.use_arrivals,
            allow_splits=allow_splits,
            source=(setting.origin, setting.recipe),
        ),
        _CHECKING,
    )


def _difference(home: Context, here: Context) -> str:
    """Say how the setting that an upload was made for differs from this one, to follow "made for"."""
    if home.workload.fingerprint != here.workload.fingerprint:
        same_source = home.setting.name == here.setting.name
        return f"another workload ({'another cut of ' if same_source else ''}{home.setting.name})"
    if home.setting.fabric != here.setting.fabric:
        return _fabric_difference(home.setting.fabric, here.setting.fabric)
    if home.setting.use_arrivals != here.setting.use_arrivals and here.workload.arrival.any():
        return "coflows that wait for their arrival" if home.setting.use_arrivals else "coflows that all arrive at 0"
    return ""


def _fabric_difference(home: Fabric, here: Fabric) -> str:
    rates = ", ".join(f"{rate:.4g}" for rate in home.rates)
    stay = "stay" if home.keeps_circuits else "do not stay"
    parts = [
        (home.delta != here.delta, f"δ = {time_words(home.delta)}"),
        (home.rates != here.rates, f"rates [{rates}] MB/ms"),
        (home.keeps_circuits != here.keeps_circuits, f"circuits that {stay} up"),
    ]
    return " and ".join(words for differs, words in parts if differs)
