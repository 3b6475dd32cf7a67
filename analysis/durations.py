"""Lengths of time in days, hours and minutes."""

_STEPS = (("d", 86_400), ("h", 3600), ("min", 60), ("s", 1))


def duration_text(seconds: float) -> str:
    """Write a length of time as "1 d 3 h 20 min". Seconds are given only below an hour."""
    if seconds < 1:
        return f"{seconds:.6g} s"
    rest, parts = int(seconds + 0.5) if seconds < 3600 else 60 * int(seconds / 60 + 0.5), []
    for symbol, length in _STEPS:
        whole, rest = divmod(rest, length)
        parts += [f"{whole} {symbol}"] * (whole > 0)
    return " ".join(parts)
