"""The Tools menu's windows for building, trying and comparing language models."""
