"""Runs to answers: statistics, verdicts, tables and figures. Everything here takes plain data."""
