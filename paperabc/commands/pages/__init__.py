"""The HTML pages of `paperabc reproduce`: a folder that can be sent on, and read without a network."""
