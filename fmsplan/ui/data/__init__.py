"""The upload box and the parts of the Data page."""

from fmsplan.ui.data.upload_box import upload_box

__all__ = ["upload_box"]
