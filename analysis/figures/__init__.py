"""One plot function a file. Each takes an optional `ax` and returns the Axes it drew on."""
