unit_tests += {
  'analysis/checks/rules': [],
  'analysis/checks/trigger_plan': [],
}
