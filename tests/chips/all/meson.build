unit_tests += {'chips/all/guesses': []}
