"""Browser tabs, as the server knows them."""

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx


def this_tab() -> str:
    """The id of the tab that is being drawn. A refresh gives the tab a new one."""
    context = get_script_run_ctx(suppress_warning=True)
    return context.session_id if context else ""


def is_open(tab: str) -> bool:
    """Whether the tab is still connected. Outside a server, as in tests, it always is."""
    return not tab or not runtime.exists() or runtime.get_instance().is_active_session(tab)
