"""The one gate between any therapy and any actuator."""
