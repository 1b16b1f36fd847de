"""From rows of cells to an instance: where the table is, and what each column holds."""
