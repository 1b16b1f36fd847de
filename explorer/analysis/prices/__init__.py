"""Prices on machine time, and the floors and the policy that come from them."""
