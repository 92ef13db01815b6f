unit_tests += {'analysis/sequence/steps': []}
