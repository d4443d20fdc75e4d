"""Linear models in exact arithmetic, with the work shown."""

__version__ = "0.1.0"
