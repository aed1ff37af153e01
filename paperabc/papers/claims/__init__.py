"""Each paper's headline claims, recomputed from our runs."""
