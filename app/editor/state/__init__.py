"""What the editor remembers between runs."""
