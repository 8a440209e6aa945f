"""Tables and searches over the model. The renderers show what is worked out here."""
