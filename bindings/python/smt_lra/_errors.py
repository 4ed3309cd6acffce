"""The one type of exception."""


class SolverError(Exception):
    """A term is ill-formed or unsupported, or the solver cannot do what was asked."""

    __module__ = "smt_lra"

    @property
    def value(self) -> str:
        """The message."""
        return str(self)


Z3Exception = SolverError
