foreach name : ['document', 'view_state']
  unit_tests += {'document' / name: document_dep}
endforeach
