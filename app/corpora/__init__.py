"""The writer's corpora: reading their files, building their models, and keeping them."""
