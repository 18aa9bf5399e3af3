"""A fleet as its user describes it, validated. Nothing here needs the net engine."""
