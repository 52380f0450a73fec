"""The bridge between the window and the assistant, which runs on a thread of its own."""
