"""The dashboard's entry script: ``streamlit run dashboard.py``. It opens on the Schedule screen."""

from ocsviz.ui.router import route

route()
