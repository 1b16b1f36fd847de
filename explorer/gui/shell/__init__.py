"""The frame of the main window: its layout, menus, keys and bars."""
