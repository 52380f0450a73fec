"""Writing Markdown: what Enter does in lists and quotes, and the keys for bold, italics and links."""
