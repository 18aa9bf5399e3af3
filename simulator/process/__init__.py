"""Maintenance processes (Lu, Liu, Dong and Liang): tasks, their order and their resources."""
