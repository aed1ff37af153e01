"""What the subcommands of `paperabc` do."""
