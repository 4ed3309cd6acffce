"""A solver kept alive on a pipe, as a model checker keeps one."""

import os
import shlex
import subprocess
from pathlib import Path


class Pipe:
    def __init__(self, command: str) -> None:
        self.command = command
        self.process = subprocess.Popen(
            shlex.split(command), stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def check(self, commands: str) -> str:
        """Sends commands of which only the last, a check, has a reply, and waits for it."""
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(commands + "\n")
        self.process.stdin.flush()
        answer: str = self.process.stdout.readline().strip()
        if answer not in ("sat", "unsat"):
            self.process.kill()
            raise SystemExit(f"{self.command} replied: {answer or 'nothing'}")
        return answer

    def usage(self) -> tuple[float, float]:
        """The CPU seconds so far and the resident megabytes now. Needs Linux."""
        folder = Path(f"/proc/{self.process.pid}")
        tasks = folder.glob("task/*/schedstat")
        nanoseconds = sum(int(task.read_text().split()[0]) for task in tasks)
        pages = int((folder / "statm").read_text().split()[1])
        return nanoseconds / 1e9, pages * os.sysconf("SC_PAGE_SIZE") / 2**20

    def close(self) -> float:
        """Ends the input, and returns the CPU seconds of the whole run."""
        assert self.process.stdin
        self.process.stdin.close()
        _, status, usage = os.wait4(self.process.pid, 0)
        self.process.returncode = os.waitstatus_to_exitcode(status)
        if self.process.returncode != 0:
            raise SystemExit(f"{self.command} ended with status {self.process.returncode}")
        return usage.ru_utime + usage.ru_stime
