unit_tests += {'chips/lr38620/drive': [], 'chips/lr38620/control': []}
