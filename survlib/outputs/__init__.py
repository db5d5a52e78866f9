"""An analysis's chapter of the report: its tables and figures as a plan's numbered outputs, and its methods."""
