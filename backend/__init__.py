"""The clinic's server."""
