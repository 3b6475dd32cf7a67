"""Job shops and flow shops from files, names, DataFrames and arrays."""

from .arrays import flow_shop_from_arrays, job_shop_from_arrays
from .read import read_flow_shop, read_job_shop

__all__ = ["flow_shop_from_arrays", "job_shop_from_arrays", "read_flow_shop", "read_job_shop"]
