"""`meson install` gives a program that stands on its own."""

import shutil
import subprocess

import pytest
from PIL import Image

from support import SOURCE, SYSTEM_PATH
from support.runner import Runner


@pytest.mark.unsanitized
def test_installed_program_works_under_any_prefix_with_the_source_gone(tmp_path):
    source, prefix = tmp_path / "source", tmp_path / "an odd prefix"
    shutil.copytree(SOURCE, source, ignore=lambda directory, names: [
        name for name in names if directory == str(SOURCE) and name.startswith((".", "build"))])
    for command in (["setup", "build", "--buildtype=plain", "-Dman=enabled", f"--prefix={prefix}"],
                    ["install", "-C", "build"]):
        subprocess.run(["meson", *command], cwd=source, env={"PATH": SYSTEM_PATH}, check=True)
    shutil.rmtree(source)

    imagerctl = Runner(tmp_path, prefix / "bin/imagerctl")
    for sensor, version in (("mt9m111", "0x143A"), ("mt9v112", "0x1229"), ("mt9v111", "0x823A"),
                            ("mt9d011", "0x1511")):
        assert imagerctl("-b", f"sim:{sensor}", "get", "chip_version").stdout == version + "\n"
    imagerctl("-b", "sim:mt9m111", "snapshot", "-o", "first.jpg")
    with Image.open(tmp_path / "first.jpg") as picture:
        assert picture.size == (1280, 1024)
    for page in ("man1/imagerctl.1", "man5/imagerctl-profile.5"):
        assert (prefix / "share/man" / page).stat().st_size > 0
