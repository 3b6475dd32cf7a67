"""The general shop: a choice of machines, quantities, changeovers, shifts, assemblies and tools."""
