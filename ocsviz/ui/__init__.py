"""The Streamlit dashboard: sidebar, session state, caching, screens and the timeline."""
