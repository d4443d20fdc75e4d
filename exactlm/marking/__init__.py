"""Judging a user's answer: values in, verdict out."""
