"""Patients, and which therapists look after them."""
