"""What the window shows: the open instance, its run, the step and the analyses."""
