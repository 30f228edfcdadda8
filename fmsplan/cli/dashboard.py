"""`fmsplan dashboard`."""

from typing import Annotated

from typer import Option


def dashboard(
    port: Annotated[
        int | None, Option(metavar="N", min=0, max=65535, help="The first free one from 8501 unless given.")
    ] = None,
    address: Annotated[
        str | None, Option(metavar="A", help="The address to listen on; this computer only unless given.")
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Do not open a browser.")] = False,
) -> None:
    """Open the dashboard."""
    from fmsplan.ui.launch import launch

    launch(port, address, not no_browser)
