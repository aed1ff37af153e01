"""The name under which a pickled study of version 0.1 looks for the class of its runs."""

from paperabc.experiments.run_set import RunSet

Batch = RunSet
