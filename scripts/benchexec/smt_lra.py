"""BenchExec's tool-info module for smt-lra.

With the project's root on PYTHONPATH, its name is `scripts.benchexec.smt_lra`.
"""

import json
from collections.abc import Sequence
from typing import Any

from benchexec import result  # type: ignore[import]
from benchexec.tools.template import BaseTool2  # type: ignore[import]

# BenchExec's own modules for SMT solvers call sat `true` and unsat `false`.
RESULTS = {
    "sat": result.RESULT_TRUE_PROP,
    "unsat": result.RESULT_FALSE_PROP,
    "unknown": result.RESULT_UNKNOWN,
}

FAILURES = {1: "input", 2: "usage", 3: "certification"}


class Tool(BaseTool2):
    """An exact SMT solver for quantifier-free linear real arithmetic."""

    def name(self) -> str:
        return "smt-lra"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return str(tool_locator.find_executable("smt-lra"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="smt-lra"))

    def cmdline(
        self,
        executable: str,
        options: list[str],
        task: BaseTool2.Task,
        rlimits: BaseTool2.ResourceLimits,
    ) -> list[str]:
        asked = any(option.split("=")[0] == "--stats" for option in options)
        stats = [] if asked else ["--stats=json"]
        return [executable, *options, *stats, task.single_input_file]

    def determine_result(self, run: BaseTool2.Run) -> str:
        """The reply to the first check. BenchExec itself names limits and signals."""
        if run.exit_code.value in FAILURES:
            return f"{result.RESULT_ERROR} ({FAILURES[run.exit_code.value]})"
        if run.exit_code.value == 0:
            for line in run.output:
                if line in RESULTS:
                    return str(RESULTS[line])
        return str(result.RESULT_ERROR)

    def get_value_from_output(
        self, output: Sequence[str], identifier: str
    ) -> str | None:
        """Any statistic by its name in `--stats=json`, for a `<column>`."""
        for line in reversed(output):
            if line.startswith("{"):
                try:
                    stats: dict[str, Any] = json.loads(line)
                except json.JSONDecodeError:
                    # A run that is killed can leave half a line.
                    continue
                return str(stats[identifier]) if identifier in stats else None
        return None
