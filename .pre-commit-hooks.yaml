- id: trigrammar
  name: trigrammar
  description: Finds errors of spelling, grammar and punctuation in documents.
  entry: trigrammar check
  language: python
  files: '(?i)\.(txt|text|md|markdown|mdown|mkd|mdx|qmd|rmd|tex|latex|ltx|rst|rest|html|htm|xhtml|docx)$'
  exclude: '(^|/)(trigrammar-words|requirements[^/]*|CMakeLists|robots)\.txt$'
  # The command uses every core by itself.
  require_serial: true
