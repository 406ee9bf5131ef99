"""Advisories and Alerts, which warn departments before anything is asked of them."""
