"""A fictional clinic, its history and a paired agent, all on this computer."""
