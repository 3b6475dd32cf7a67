"""`Result`, and below it what takes its plain data: storing, choosing, exporting and the report."""
