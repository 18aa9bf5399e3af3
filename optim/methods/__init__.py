"""The search methods. Each spends an Archive's allowance and leaves its beliefs in the trials."""
