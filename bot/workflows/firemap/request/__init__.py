"""Requests for mutual aid, from the first call until the last resource is home."""
