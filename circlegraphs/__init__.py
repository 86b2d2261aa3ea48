"""Circle graphs: recognition, optimisation and exact counting."""

__version__ = "0.1.0"
