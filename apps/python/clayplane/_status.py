"""How the update of a point ended."""

from enum import IntEnum

from . import _core


class Status(IntEnum):
    """The numbers in `Batch.status`. Only `ok` is 0."""

    ok = 0
    invalid_increment = 1
    singular_control = 2
    beyond_failure = 3
    stress_vanished = 4
    void_ratio_vanished = 5
    no_unique_response = 6
    outside_model = 7
    no_convergence = 8
    too_many_substeps = 9

    @property
    def reason(self) -> str:
        """The reason in words."""
        return _core.status_reason(self.value)
