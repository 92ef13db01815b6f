foreach name : ['document', 'open_capture', 'view_state']
  unit_tests += {'document' / name: document_dep}
endforeach
