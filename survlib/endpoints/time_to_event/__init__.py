"""The time to an event: right-censored, interval-censored, or with competing risks."""
