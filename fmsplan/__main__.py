"""Where `fmsplan` and `python -m fmsplan` start."""

import os
import signal


def main() -> None:
    """Load the command line and run it. Ctrl-C while it loads ends the program without a word."""
    # An exception would not do: a library that is half imported may turn it into an error of its own.
    usual = signal.signal(signal.SIGINT, lambda *_: os._exit(130))
    from fmsplan import cli

    signal.signal(signal.SIGINT, usual)
    cli.main()


if __name__ == "__main__":
    main()
