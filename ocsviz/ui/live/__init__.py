"""The sliders, and the parts of the page that follow them during a drag, outside any Streamlit run."""
