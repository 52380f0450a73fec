"""The optional neural model in the editor: getting it, running it beside the worker, and showing how it goes."""
