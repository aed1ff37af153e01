"""Tests, ranks and verdicts, from samples of results."""
