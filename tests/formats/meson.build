foreach name : ['json', 'output_file', 'quantity', 'settings_file', 'text_file', 'vcd_writer']
  unit_tests += {'formats' / name: formats_dep}
endforeach
