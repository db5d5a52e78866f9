"""The testing strategy and the interim looks, as tables, sentences and figures."""
