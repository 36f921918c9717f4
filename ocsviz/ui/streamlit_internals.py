"""Every name that we use from Streamlit beyond its public ``st.``. Check each when raising its upper bound."""

from google.protobuf.message import DecodeError
from streamlit import config, runtime
from streamlit.config_option import ConfigOption
from streamlit.proto.BackMsg_pb2 import BackMsg as BackMsg  # what a browser sends over Streamlit's socket
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx
from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState
from streamlit.web import cli
from streamlit.web.server import server_util

SOCKET_PATH = "/_stcore/stream"

after_reading_config = config.on_config_parsed
is_set_by_user = config.is_manually_set
command_line = cli.main


def set_default(option: str, value: object) -> None:
    config.set_option(option, value, ConfigOption.STREAMLIT_DEFINITION)


def server_url() -> str:
    return server_util.get_url(server_util.get_display_address(config.get_option("server.address") or "localhost"))


def is_connected(session: str) -> bool:
    return runtime.exists() and runtime.get_instance().is_active_session(session)


def has_disconnected(session: str) -> bool:
    """Tell whether a server is running, and has lost this session's browser."""
    return runtime.exists() and not is_connected(session)


def request_to_run(message: bytes | None) -> BackMsg | None:
    """Return a browser's message if it asks for a run."""
    try:
        request = BackMsg.FromString(message or b"")
    except DecodeError:
        return None
    return request if request.HasField("rerun_script") else None


def reply_kind(message: bytes | None) -> str | None:
    """Return the kind of a message to the browser, such as ``new_session``, which begins a run, or ``delta``."""
    return ForwardMsg.FromString(message or b"").WhichOneof("type")


def _run() -> ScriptRunContext:
    run = get_script_run_ctx()
    assert run, "Streamlit is not running the page in this thread."
    return run


def session_id() -> str:
    return _run().session_id


def page_hash() -> str:
    """Return the name by which a browser's requests ask for the screen that is being drawn."""
    return _run().page_script_hash


def is_inside_a_page() -> bool:
    """Tell whether what is drawn now belongs to one page, so that the browser removes it when the page changes."""
    return ThreadState.get().active_script_hash != _run().pages_manager.main_script_hash


def is_back_or_forward() -> bool:
    return _run().is_history_navigation


def is_fragment_run() -> bool:
    return bool((run := get_script_run_ctx(suppress_warning=True)) and run.fragment_ids_this_run)


def forget_upload(file_id: str) -> None:
    """Drop a file that we have taken. Streamlit would else keep every one until the session ends."""
    if isinstance(files := _run().uploaded_file_mgr, MemoryUploadedFileManager):
        files.remove_file(session_id(), file_id)
