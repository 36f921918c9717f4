import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With OCSVIZ_NO_SKIPS set, only a missing ../shared excuses a test."""
    report = yield
    if os.environ.get("OCSVIZ_NO_SKIPS") and report.skipped and "../shared" not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"Skipped, but OCSVIZ_NO_SKIPS is set: {report.longrepr}"
    return report
