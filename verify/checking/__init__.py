"""Loading a paper, running its checks, and working out where each statement stands."""
