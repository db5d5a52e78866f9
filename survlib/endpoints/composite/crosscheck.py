"""`survlib crosscheck` hands R a composite's first events as it does any time to an event."""

from survlib.endpoints.time_to_event.crosscheck import outcome_columns, pieces, settings_for_r

__all__ = ["outcome_columns", "pieces", "settings_for_r"]
