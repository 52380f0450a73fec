"""From text to streams of token ids."""
