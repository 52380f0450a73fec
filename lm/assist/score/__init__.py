"""The neural model's second opinion on what the first pass proposes."""
