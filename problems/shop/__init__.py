"""What job shops and flow shops share: their data, model, objectives, readers and named instances.

The other shops use the objectives and the readers too. Schedules are checked in `problems.planning`.
"""
