"""The simulated patient and exoskeletons. Nothing here touches hardware."""
