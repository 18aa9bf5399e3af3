"""The files that `draw`, `curve` and `trace` write. Unlike a report, they need the model."""
