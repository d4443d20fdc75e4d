"""Estimability, Types I-IV, fits, tests, means and selection."""
