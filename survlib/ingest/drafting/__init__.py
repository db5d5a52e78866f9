"""Drafting a study file from a data file: weigh the evidence, give each column its role, ask, and write."""
