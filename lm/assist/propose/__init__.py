"""The sources of proposals. `lm.assist.pipeline` lists them."""
