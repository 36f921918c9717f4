import socket
import subprocess
import sys

import pytest

from tests.support import ROOT


@pytest.mark.slow
def test_a_port_in_use_is_bad_input_and_not_a_violation():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        command = [sys.executable, "-m", "ocsviz", "serve", "--host", "127.0.0.1", "--port", port, "--no-browser"]
        result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert (result.returncode, f"Port {port} is not available" in result.stderr) == (2, True)
