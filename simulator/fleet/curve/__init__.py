"""Cost against backorders without simulating: VARI-METRIC with marginal analysis.

The method is Sherbrooke's ("VARI-METRIC: Improved Approximations for Multi-Indenture,
Multi-Echelon Availability Models"). `removals` and `network` turn a fleet into pipelines,
`allocation` finds the best stock of one part, and `curve` merges the parts and evaluates the lot.
"""

from simulator.fleet.curve.curve import stock_curve

__all__ = ["stock_curve"]
