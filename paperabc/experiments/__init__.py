"""Many runs: the plan, the run store, and threads or a cluster to compute them."""
