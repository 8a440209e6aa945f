"""A meter's log: when it recorded, and at what battery voltage."""
