"""The `sparebird` program, which `python -m studies` starts too."""

import gc


def start() -> None:
    """Run the command line in a process of its own."""
    # A short run is mostly imports, whose objects the collector would go through again and again,
    # and once more on the way out.
    gc.set_threshold(20_000)
    from studies.cli import main

    try:
        main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    start()
