"""τ-functions: the paper's variables in closed form, as ratios of determinants of moments.

This package is the independent witness for the recurrences, and never imports them.
"""

from symiso.tau._tau import Tau

__all__ = ["Tau"]
