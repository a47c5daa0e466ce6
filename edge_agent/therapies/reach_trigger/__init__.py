"""EMG-triggered, robot-assisted reaching (Dipietro et al. 2005)."""
