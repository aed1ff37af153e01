"""What is minimised: classic functions, the CEC suites and applications."""
