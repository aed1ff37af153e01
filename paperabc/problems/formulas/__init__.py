"""The compiled test functions, without shift or rotation."""
