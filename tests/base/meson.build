foreach name : ['json', 'output_file', 'quantity', 'text_file', 'ticks']
  unit_tests += {'base' / name: []}
endforeach
