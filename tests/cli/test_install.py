"""A release's tarball builds a package that stands on its own. tests/clean-root goes further."""

import gzip
import shutil
import subprocess

import pytest
from PIL import Image

from support import SOURCE, SYSTEM_PATH
from support.runner import Runner

# One build serves every test here.
pytestmark = [pytest.mark.unsanitized, pytest.mark.xdist_group("install")]


def run(directory, *command):
    env = {"PATH": SYSTEM_PATH, "HOME": str(directory), "DEB_BUILD_OPTIONS": "noopt nostrip"}
    result = subprocess.run(command, cwd=directory, env=env, text=True, capture_output=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def make_tarball(checkout):
    """Of the files as they are now: `meson dist` takes only what is committed."""
    shutil.copytree(SOURCE, checkout, ignore=lambda directory, names: [
        name for name in names
        if directory == str(SOURCE) and name.startswith(("build", "obj-")) or name == ".git"])
    run(checkout, "git", "init")
    run(checkout, "git", "add", ".")
    run(checkout, "git", "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "Release")
    run(checkout, "meson", "setup", "build")
    run(checkout, "meson", "dist", "-C", "build", "--no-tests", "--formats=gztar")
    [tarball] = checkout.glob("build/meson-dist/*.tar.gz")
    return tarball


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    """The .deb, with all that it was built from gone."""
    work = tmp_path_factory.mktemp("work")
    run(work, "tar", "xf", make_tarball(work / "checkout"))
    [source] = work.glob("imagerctl-*")
    run(source, "dpkg-buildpackage", "-b", "--no-sign")
    [built] = work.glob("imagerctl_*.deb")
    kept = shutil.move(built, tmp_path_factory.mktemp("package") / built.name)
    shutil.rmtree(work)
    return kept


@pytest.fixture(scope="module")
def prefix(package):
    run(package.parent, "dpkg-deb", "--extract", package, "an odd root")
    return package.parent / "an odd root/usr"


@pytest.fixture
def installed(prefix, tmp_path):
    return Runner(tmp_path, prefix / "bin/imagerctl")


def test_installed_program_takes_a_picture(installed):
    board = installed.on("sim:mt9m111")
    board("--reset-gpio", "gpiochip0:17", "--standby-gpio", "gpiochip0:27", "reset")
    assert "mt9m111  chip version 0x143A" in board("probe").stdout
    board("set", "shutter_width=0x284")
    assert "0x0284" in board("dump", "shutter_width").stdout
    board("context", "b")
    board("snapshot", "-o", "first.jpg")
    with Image.open(installed.directory / "first.jpg") as picture:
        assert picture.size == (1280, 1024)


def test_installed_program_finds_every_profile(installed):
    for sensor, version in (("mt9m111", "0x143A"), ("mt9v112", "0x1229"), ("mt9v111", "0x823A"),
                            ("mt9d011", "0x1511")):
        assert installed("-b", f"sim:{sensor}", "get", "chip_version").stdout == version + "\n"


def test_package_has_the_version_of_the_program(package, installed):
    version = run(package.parent, "dpkg-deb", "--field", package, "Version").strip()
    assert version in installed("--version").stdout.split()


def test_package_has_every_man_page(prefix):
    pages = {page.stem: gzip.decompress(page.read_bytes())
             for page in prefix.glob("share/man/man?/*.gz")}
    assert set(pages) == {page.stem for page in SOURCE.glob("man/*.scd")}
    assert all(b".SH NAME" in text for text in pages.values())


@pytest.mark.parametrize("path", ["bash-completion/completions/imagerctl",
                                  "zsh/vendor-completions/_imagerctl",
                                  "fish/vendor_completions.d/imagerctl.fish"])
def test_completion_is_where_the_shells_of_debian_look(prefix, path):
    assert "imagerctl" in (prefix / "share" / path).read_text()


def test_plain_package_build_asks_for_no_test_tool():
    """Debian installs what is marked <!nocheck> unless told not to."""
    control = (SOURCE / "debian/control").read_text()
    assert "<!nocheck>" not in control, "mark it <pkg.imagerctl.check>"
