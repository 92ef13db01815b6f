foreach name : ['checks', 'description', 'output', 'plain', 'stream']
  unit_tests += {'analysis/sensor/' + name: []}
endforeach
