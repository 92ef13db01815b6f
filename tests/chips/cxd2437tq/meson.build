unit_tests += {
  'chips/cxd2437tq/drive': [],
  'chips/cxd2437tq/trigger': [],
  'chips/cxd2437tq/rules': [],
}
