"""Competing risks: an event that other events can forestall."""
