"""The dispatching rules and local searches of a flexible shop."""
