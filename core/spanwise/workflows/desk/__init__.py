"""The weekly work: entries by hand, what has changed, and several networks."""
