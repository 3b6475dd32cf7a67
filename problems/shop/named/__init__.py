"""The classic benchmark instances by name, with their best-known values."""

from .catalogue import flow_shop_names, job_shop_names, named_flow_shop, named_job_shop, taillard_name

__all__ = ["flow_shop_names", "job_shop_names", "named_flow_shop", "named_job_shop", "taillard_name"]
