foreach name : ['checks', 'description', 'kinds', 'output', 'plain', 'story', 'stream']
  unit_tests += {'analysis/sensor/' + name: []}
endforeach
