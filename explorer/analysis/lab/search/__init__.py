"""The hunt for small deterministic instances on which a policy is far from the optimum."""
