"""From plain matrices to the paper's form, or to a tridiagonal matrix by other means."""
