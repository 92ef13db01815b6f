unit_tests += {
  'analysis/checks/rules': [],
  'analysis/checks/trigger_plan': [],
}
unit_tests += {'analysis/checks/serial_rules': []}
