"""The parts of the built-in model, the writer's corpora and the document's cache."""
