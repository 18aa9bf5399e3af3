"""Abridged Petri nets (Volovoi), as their user describes them and as the net that runs."""
