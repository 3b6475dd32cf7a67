"""`python -m shopfront.experiments.cli`, for when the script is not on the path."""

from . import main

main()
