"""The dashboard's entry script: ``streamlit run dashboard.py``. It opens on the Schedule screen.

Streamlit imports this file once, to find the server in it, and then runs it as ``__main__`` for every page.
"""

import streamlit as st

if __name__ == "__main__":
    from ocsviz.ui.app.router import route

    route()
else:
    from ocsviz.ui.app.server import additions

    app = st.App(__file__, **additions())
