"""Numbers, matrices, formulas, linear functions and data files, read to exact values."""
