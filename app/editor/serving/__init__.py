"""The editor's switch for the server that other programs use."""
