foreach name : ['csv', 'matching', 'recording', 'vcd']
  unit_tests += {'capture' / name: export_dep}
endforeach
