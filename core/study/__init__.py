"""Many runs of one job, for a fair comparison of methods or of a parameter's values."""
