foreach name : ['csv', 'recording', 'vcd']
  unit_tests += {'capture' / name: capture_dep}
endforeach
