"""An analysis's interim looks, as a table and in sentences."""
