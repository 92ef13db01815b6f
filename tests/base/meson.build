foreach name : ['json', 'json_edit', 'output_file', 'quantity', 'text_file', 'ticks']
  unit_tests += {'base' / name: []}
endforeach
