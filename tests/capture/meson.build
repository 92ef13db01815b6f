foreach name : ['csv', 'instruments', 'levels', 'matching', 'recording', 'vcd']
  unit_tests += {'capture' / name: export_dep}
endforeach
