"""What job shops and flow shops share: their data, objectives, readers and schedule checker."""
