"""What is loaded, and when."""

import subprocess
import sys


def test_the_command_and_a_job_start_without_numpy():
    """A job must limit NumPy's threads before it loads, or its sums would depend on the number of cores."""
    script = "import sys, survlib.cli, survlib.pipeline.runner, survlib.pipeline.job; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
