"""When a trial's events will reach a target. Times are in days, and no arm is used."""
