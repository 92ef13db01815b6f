# Each is a source file, then the folders and files that it starts from.
fuzzers = {
  'settings': ['settings.c', 'tests/fuzz/seeds/settings', 'data/examples'],
  'device': ['device.c', 'docs/own-part.json', 'data/devices/icx412aq.json'],
  'expressions': ['device.c', 'tests/chips/table/computed-part.json'],
  'quantities': ['quantities.c', 'tests/fuzz/seeds/quantities'],
  'words': ['words.c', 'tests/fuzz/seeds/words'],
  'vcd': ['capture.c', 'tests/fuzz/seeds/vcd'],
  'csv': ['capture.c', 'tests/fuzz/seeds/csv'],
  'packed': ['capture.c', 'tests/fuzz/seeds/packed'],
}

fuzz_needs = export_dep
harness = static_library('harness', 'harness.c', dependencies: fuzz_needs)
has_libfuzzer = get_option('b_sanitize') != 'none' and cc.get_id() == 'clang'

foreach name, parts : fuzzers
  if has_libfuzzer
    fuzzer = executable(
      name,
      parts[0],
      dependencies: fuzz_needs,
      link_with: harness,
      link_args: '-fsanitize=fuzzer',
    )
    test(
      name,
      find_program('fuzz'),
      args: [fuzzer, parts[1], parts.get(2, parts[1])],
      env: test_env,
      suite: 'fuzz',
      timeout: 300,
    )
  else
    # Compiled all the same, so that the linters see it and it cannot fall behind.
    static_library(name, parts[0], dependencies: fuzz_needs)
  endif
endforeach
