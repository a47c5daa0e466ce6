"""The program on the patient's computer."""
