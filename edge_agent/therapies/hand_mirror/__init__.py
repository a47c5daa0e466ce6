"""Rest, open and close, read from a forearm and played on the weak hand (Cisnal et al. 2021)."""
