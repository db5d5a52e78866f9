"""Drafting a study file from a data file. A new guess goes here."""
