"""The packed trie, and the files that hold it."""
