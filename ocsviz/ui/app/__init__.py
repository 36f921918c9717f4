"""The server, the router, and what stands between a browser and Streamlit."""
