"""Workloads, schedules and bounds for a visitor: cached, in turn, or beside the page. Nothing here draws."""
