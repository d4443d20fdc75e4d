"""The public functions and Model, each beside its result class."""
