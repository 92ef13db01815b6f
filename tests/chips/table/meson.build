unit_tests += {'chips/table/icx412aq': [], 'chips/table/table': []}
