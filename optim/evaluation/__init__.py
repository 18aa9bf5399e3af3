"""From designs to replications: the evaluator, its cache and its workers."""
