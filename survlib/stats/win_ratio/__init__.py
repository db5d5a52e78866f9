"""Comparing every pair of subjects on outcomes in order of importance."""
