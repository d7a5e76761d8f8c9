"""Debian's stock kernel, fetched once into the user's cache, and an initramfs for it."""

import hashlib
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from support import SYSTEM_PATH

BOOT_MODULES = ["virtio_pci", "virtio_console", "9pnet_virtio", "9p"]
TEST_MODULES = ["uhid", "hid-cp2112", "i2c-dev", "i2c-stub", "vivid"]

INIT = """#!/busybox sh
set -e
/busybox --install -s /bin
for module in {modules}; do insmod /$module; done
mount -t 9p -o trans=virtio,msize=512000,ro,cache=loose root /host
mount -t proc proc /host/proc
mount -t sysfs sysfs /host/sys
mount -t devtmpfs dev /host/dev
mount -t 9p -o trans=virtio,msize=512000 work /host{work}
exec chroot /host {command}
"""


def tool(*argv, **options):
    result = subprocess.run(list(map(str, argv)), env={**os.environ, "PATH": SYSTEM_PATH},
                            capture_output=True, text=True, **options)
    if result.returncode != 0:
        raise RuntimeError(f"{shlex.join(result.args)} failed:\n{result.stderr}")
    return result.stdout


def download(directory):
    """With package lists of its own: the system's may be stale, and only root can renew them."""
    (directory / "lists/partial").mkdir(parents=True)
    apt = ["-o", f"Dir::State::Lists={directory}/lists", "-o", f"Dir::Cache={directory}",
           "-o", "Acquire::Retries=3"]
    tool("apt-get", *apt, "update")
    depends = tool("apt-cache", *apt, "depends", "linux-image-amd64")
    tool("apt-get", *apt, "download", re.search(r"Depends: (linux-image-\S+)", depends)[1],
         cwd=directory)
    return next(directory.glob("*.deb"))


class Kernel:
    """An unpacked kernel: boot/vmlinuz-VERSION and lib/modules/VERSION under `root`."""

    def __init__(self, root):
        self.root = root
        self.vmlinuz = next(root.glob("boot/vmlinuz-*"))
        self.version = self.vmlinuz.name.removeprefix("vmlinuz-")

    def depmod(self):
        tool("depmod", "-b", self.root, self.version)

    def module_files(self, names):
        """With what they depend on, in the order of loading."""
        lines = tool("modprobe", "-C", "/dev/null", "-d", self.root, "-S", self.version,
                     "--show-depends", "-a", *names)
        return list(dict.fromkeys(map(Path, re.findall(r"^insmod (.*?) *$", lines, re.M))))

    def extract(self, names, root):
        """A copy that has only these modules, a twentieth of the size."""
        for path in [self.vmlinuz, *self.module_files(names)]:
            copy = root / path.relative_to(self.root)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
        Kernel(root).depmod()

    def initramfs(self, work, command):
        """Runs `command` on the host's own files, of which only `work` can be written."""
        tree = work / "initramfs"
        for name in ("bin", "host"):
            (tree / name).mkdir(parents=True)
        modules = self.module_files(BOOT_MODULES)
        for path in [shutil.which("busybox", path=SYSTEM_PATH), *modules]:
            shutil.copy(path, tree)
        (tree / "init").write_text(INIT.format(modules=" ".join(path.name for path in modules),
                                               work=shlex.quote(str(work)),
                                               command=shlex.join(map(str, command))))
        (tree / "init").chmod(0o755)
        archive = work / "initramfs.cpio"
        tool("cpio", "-o", "-H", "newc", "-O", archive, cwd=tree, input="\n".join(os.listdir(tree)))
        return archive


def cached_kernel():
    modules = BOOT_MODULES + TEST_MODULES
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").resolve() / "imagerctl"
    root = cache / f"kernel-{hashlib.sha256(' '.join(modules).encode()).hexdigest()[:8]}"
    if not root.exists():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as name:
            scratch = Path(name)
            tool("dpkg-deb", "-x", download(scratch), scratch / "whole")
            whole = Kernel(scratch / "whole")
            whole.depmod()
            whole.extract(modules, scratch / "part")
            if not root.exists():  # another run may have been quicker
                (scratch / "part").rename(root)
    return Kernel(root)
