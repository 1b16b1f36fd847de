"""Opening, importing, saving and recovering instances."""
