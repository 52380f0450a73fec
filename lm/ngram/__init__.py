"""N-gram language models. Each part imports only from those below it.

comparison              many models from one count
estimation, query       from counts to a model; scoring, ranking, sampling and mixing with one
model                   the one read-only form that every model takes
arpa                    the text format that toolkits share
input, storage          from text to token ids; the packed trie and its file
settings, vocabulary    the choices that make a model; its words
"""
