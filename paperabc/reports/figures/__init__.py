"""Figures, and their export."""
