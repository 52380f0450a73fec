"""Every finding in a public-domain book, as written and with slips put in, so that each change in them shows.

alice.txt is the prose of Lewis Carroll's "Alice's Adventures in Wonderland" (1865), from the Canterbury corpus's copy
in the source of PyPI's Brotli 1.1.0. Its lines are joined and its quotes curled. The recipe does not read it.
"""
