sources = files(
  'decoding.c',
  'spelling.c',
  'word_reader.c',
  'word_tokens.c',
  'write_text.c',
  'writes.c',
)
