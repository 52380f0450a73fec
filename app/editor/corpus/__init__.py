"""The Corpus menu, the corpus manager, and the progress of training."""
