"""An interactive shell on a pseudo-terminal, with the completion scripts loaded."""

import os
import pty
import re
import select
import subprocess
import termios

from support import SOURCE
from support.runner import TIMEOUT_SECONDS

SCRIPTS = SOURCE / "completions"
PROMPT = "ready>"
TO_START, BACK = "\x01", "\x02"

SHOW = r"""show() { printf '\036'; printf '%s\037' "$@"; printf '\035'; }"""
BASH = f"PS1='{PROMPT}'; {SHOW}; source '{SCRIPTS}/imagerctl.bash'"
SHELLS = {
    "bash": (["bash", "--rcfile", ".startup"], BASH),
    "bash-completion": (["bash", "--rcfile", ".startup"],
                        f"source /usr/share/bash-completion/bash_completion; {BASH}"),
    "zsh": (["zsh", "-d"], f"PS1='{PROMPT}'; {SHOW}; bindkey -e; fpath=('{SCRIPTS}' $fpath)\n"
                           "autoload compinit; compinit -u -D"),
    "fish": (["fish", "--no-config", "--init-command", "source .startup"],
             f"function fish_prompt; echo '{PROMPT}'; end\n"
             r"function show; printf '\036'; printf '%s\037' $argv; printf '\035'; end" "\n"
             f"set fish_autosuggestion_enabled 0; set fish_complete_path '{SCRIPTS}'"),
}


class Terminal:
    def __init__(self, shell, directory, env):
        argv, startup = SHELLS[shell]
        (directory / (".zshrc" if shell == "zsh" else ".startup")).write_text(startup + "\n")
        self.fd, theirs = pty.openpty()
        termios.tcsetwinsize(theirs, (50, 200))
        self.process = subprocess.Popen(["setsid", "--ctty", *argv], cwd=directory,
                                        env={**env, "TERM": "vt100"},
                                        stdin=theirs, stdout=theirs, stderr=theirs)
        os.close(theirs)
        self.unread = ""
        self.expect(PROMPT)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.fd)

    def press(self, keys):
        os.write(self.fd, keys.encode())

    def expect(self, pattern):
        while not (match := re.search(pattern, self.unread, re.DOTALL)):
            assert select.select([self.fd], [], [], TIMEOUT_SECONDS)[0], (pattern, self.unread)
            self.unread += os.read(self.fd, 65536).decode(errors="replace")
        self.unread = self.unread[match.end():]
        return match

    def words_after(self, keys):
        """The words that the line would pass after these keys. `screen` gets all that showed."""
        self.press(f"{keys}{TO_START}show \r")
        self.screen, words = self.expect(f"(.*)\x1e(.*)\x1f\x1d.*{PROMPT}").groups()
        return words.split("\x1f")
