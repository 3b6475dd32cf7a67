"""What a source holds that would change the plan, though the problem cannot use it."""


class ReadingWarning(UserWarning):
    """An instance was read, but perhaps not as its author meant it."""
