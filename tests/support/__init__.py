"""What the tests and the benchmark share."""

import os
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("IMAGERCTL_BINARY", SOURCE / "build/imagerctl")).resolve()
SYSTEM_PATH = "/usr/sbin:/usr/bin:/sbin:/bin"
