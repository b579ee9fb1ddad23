import os
import shutil
import signal
import subprocess
import sys
import sysconfig

import pytest

WALNUT = shutil.which("walnut", path=sysconfig.get_path("scripts"))


@pytest.mark.parametrize("command", [[WALNUT], [sys.executable, "-m", "walnut_prover"]])
def test_the_command_answers_with_its_exit_status(command):
    script = 'eval "1=1"; eval "1=";'
    ended = subprocess.run(command, input=script, capture_output=True, text=True, check=False)
    assert (ended.stdout, ended.returncode) == ("TRUE\n", 1)
    assert ended.stderr.startswith("error: ")


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_ends_a_script_without_a_traceback(endless):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([WALNUT], text=True, **pipes) as walnut:
        print(f'eval "1=1"; eval "{endless}";', file=walnut.stdin, flush=True)
        assert walnut.stdout.readline() == "TRUE\n"
        walnut.send_signal(signal.SIGINT)
        assert walnut.wait() == 130
        assert "Traceback" not in walnut.stderr.read()
