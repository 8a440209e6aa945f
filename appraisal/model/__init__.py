"""The economics, one theme a file. Prices and rates come from a parameter set, never from here."""
