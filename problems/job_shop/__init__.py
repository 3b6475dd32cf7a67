"""The job shop: each job has its own route through the machines."""
