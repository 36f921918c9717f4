"""The traces and schedules that a visitor brings."""
