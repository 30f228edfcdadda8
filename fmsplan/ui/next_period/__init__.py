"""The Next period page: rolling the plan forward."""
