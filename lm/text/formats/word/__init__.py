"""Word documents: their text, a line for each paragraph, and edits to it that keep everything else.

document = Document.open("essay.docx")  # from lm.text.formats.word.document
findings = assistant.check(document.text, document.format)
data, refused = document.with_edits([(start, end, "new words")])
"""
