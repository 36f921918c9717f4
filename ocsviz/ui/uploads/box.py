"""The box that takes files, and is empty again once it has."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ocsviz.ui import streamlit_internals
from ocsviz.ui.widgets.controls import control

_NO_COOKIES = "Uploads need cookies, which your browser withholds here. If this is a frame, open it in its own tab."


def upload_box(label: str, name: str, take: Callable[[str, bytes], object], *, several: bool = False) -> None:
    """Draw the box. `take` is given each file's name and content."""

    def received(files: Any) -> None:
        for file in files if several else [files]:
            if hasattr(file, "name"):  # a late request may list a file that has been taken
                take(file.name, file.getvalue())
                streamlit_internals.forget_upload(file.file_id)

    if st.context.headers and not st.context.cookies and st.get_option("server.enableXsrfProtection"):
        st.caption(_NO_COOKIES)
        return
    key, callback = control(name, None, received, read=lambda files: files or None)
    st.file_uploader(label, key=key, on_change=callback, accept_multiple_files=several, label_visibility="collapsed")
