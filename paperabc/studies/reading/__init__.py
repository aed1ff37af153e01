"""Reading result files, in three steps: `formats` gives cells, `tables` runs, and `records` a study.

One rule holds throughout. What the user says comes first, then what a known word says, then what the
numbers leave no doubt of. Where that still allows different results, `Place.question` stops and lists the
argument that chooses each. So a layout that is not understood needs a question, and not another guess.
"""
