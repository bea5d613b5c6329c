"""Fuzzy relations."""
