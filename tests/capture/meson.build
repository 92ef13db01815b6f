foreach name : ['csv', 'matching', 'recording', 'vcd']
  unit_tests += {'capture' / name: capture_dep}
endforeach
