sources = files(
  'decoding.c',
  'decoding_text.c',
  'spelling.c',
  'steps.c',
  'word_reader.c',
  'word_tokens.c',
)
