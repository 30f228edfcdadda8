"""What stands around every page: the menu, the sidebar and the status bar."""
