"""What minimises: the evaluator, the shared colony, the five papers' algorithms and their rivals."""
