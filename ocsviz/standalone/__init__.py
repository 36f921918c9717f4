"""Pages that need no server: one HTML file with the real timeline, and schedules that were computed beforehand."""

from ocsviz.standalone.lessons import lessons_page
from ocsviz.standalone.schedule_page import html_page

__all__ = ["html_page", "lessons_page"]
