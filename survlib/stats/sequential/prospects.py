"""The former name of `conditional_power`, until its callers have moved."""

from survlib.stats.sequential.conditional_power import conditional_power, log_ratio_se

__all__ = ["conditional_power", "log_ratio_se"]
