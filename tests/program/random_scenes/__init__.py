"""Seeded random scenes that combine features, and the laws that their results must obey.

A scene is a dict with the keys of the YAML file, and with Python's complex numbers.
"""
