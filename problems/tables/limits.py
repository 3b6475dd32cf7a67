"""The largest input that is read. Anything larger is refused before memory is taken for it."""

MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_FILES = 100
MAX_ROWS = 1_048_576  # as many as a worksheet has
MAX_CELLS = 5_000_000
MAX_JOBS = 100_000
MAX_MACHINES = 10_000
MAX_OPERATIONS = 1_000_000
MAX_NUMBER = 1e12


class TooLargeError(ValueError):
    """Input is beyond a limit, so that no other reading of it is worth trying."""


def check_limit(place: str, size: int, limit: int, unit: str) -> None:
    """Refuse a size beyond its limit."""
    if size > limit:
        raise TooLargeError(
            f"{place}: too large, with {size:,} {unit} where the limit is {limit:,}. "
            "Check that this is the right data, or split it."
        )


def check_shop_size(place: str, jobs: int, machines: int, operations: int) -> None:
    """Refuse a shop beyond the limits."""
    check_limit(place, jobs, MAX_JOBS, "jobs")
    check_limit(place, machines, MAX_MACHINES, "machines")
    check_limit(place, operations, MAX_OPERATIONS, "operations")
