"""How many deaths went unregistered, and the correction for them."""
