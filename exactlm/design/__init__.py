"""Terms, columns and cross-products, from rows, cell counts or matrices."""
