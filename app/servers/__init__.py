"""Adapters that let other programs use a session. They convert positions and messages, and check nothing themselves."""
