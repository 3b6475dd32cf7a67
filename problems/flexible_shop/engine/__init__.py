"""The timing of a flexible shop: arrays for kernels, decoders, the state of a search, and bounds."""
