"""What paperabc wrote itself, which is read without any question."""
