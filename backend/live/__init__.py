"""The sockets of agents and of the people who watch them."""
