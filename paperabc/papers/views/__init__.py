"""The tables and figures that only one notebook has."""
