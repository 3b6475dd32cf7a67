"""`shopfront list`."""


def command() -> None:
    """List the problems, named instances, algorithms and operators."""
    from ...problems import PROBLEMS
    from ...toolboxes import ALGORITHMS, OPERATORS
    from ..results.terminal import say, say_table
    from ..solving.configuration import DEFAULT_ALGORITHM, setting_names

    say("PROBLEMS")
    for kind, problem in PROBLEMS.items():
        say(f"\n{kind}")
        for heading, text in {**problem.overview, "options": ", ".join(problem.option_names())}.items():
            say(f"  {heading + ':':<12}{text}")

    say("\nALGORITHMS")
    for name, algorithm in ALGORITHMS.items():
        say(f"\n{name}{' (the default)' if name == DEFAULT_ALGORITHM else ''}: {algorithm.summary}")
        say(f"  {'settings:':<12}{', '.join(setting_names(name))}")

    say("\nOPERATORS\n")
    rows = [(name, each.slot, ", ".join(each.representations)) for name, each in OPERATORS.items()]
    say_table(("name", "slot", "representations"), rows, left=True)
