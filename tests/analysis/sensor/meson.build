foreach name : ['checks', 'description', 'output', 'plain', 'story', 'stream']
  unit_tests += {'analysis/sensor/' + name: []}
endforeach
