"""Reading and writing instances, one file a format."""
