"""Pieces of the job shop's reader, in the form that the flexible shop needs."""

from ...shop.readers.operations import step_numbers
from ...shop.readers.read import instance_name, read_any_routes, with_calendar
from ...tables.terms import read_job_terms, read_times

__all__ = [
    "instance_name",
    "read_any_routes",
    "read_job_terms",
    "read_times",
    "step_numbers",
    "with_calendar",
]
