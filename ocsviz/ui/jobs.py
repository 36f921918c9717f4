"""The released import path of a visitor's background jobs."""

from ocsviz.ui.compute.jobs import Job, current, start
from ocsviz.ui.widgets.progress import watch

__all__ = ["Job", "current", "start", "watch"]
