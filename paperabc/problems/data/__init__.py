"""Obtaining benchmark data, which belong to other people and are not shipped."""
