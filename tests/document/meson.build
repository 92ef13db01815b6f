foreach name : ['document', 'open_capture', 'own_values', 'part', 'view_state']
  unit_tests += {'document' / name: document_dep}
endforeach
