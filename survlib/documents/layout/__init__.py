"""Which tables and figures go where: every method, or only what the analysis plan names."""
