unit_tests += {'analysis/checks/trigger_plan': []}
