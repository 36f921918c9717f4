"""The Streamlit dashboard. ``docs/architecture.md`` lists its rooms, and import-linter holds their order."""
