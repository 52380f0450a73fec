"""The program: command line, window, worker, and the user's files and settings."""
