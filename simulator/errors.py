"""The simulator's one error."""


class NetError(Exception):
    """A net is declared wrongly, or a run of it cannot go on. The message names the place."""
