"""The testing strategy, as tables, sentences and a drawing."""
