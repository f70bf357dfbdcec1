"""Running `qls` as a process."""

import os
import subprocess
import sys


def qls(*arguments, cwd=None, env=None, **options):
    return subprocess.run(
        [sys.executable, "-m", "qls", *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, "PYTHONIOENCODING": "utf-8", **(env or {})},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
        **options,
    )
