"""Decoding text files and splitting them into cells, for the readers of problems and of fronts."""
