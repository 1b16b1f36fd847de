"""Files of bare numbers, as the scheduling literature publishes its instances."""
