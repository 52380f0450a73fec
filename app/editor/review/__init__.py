"""Word documents in the window: their layout, tracked changes and comments, and the Review menu."""
