unit_tests += {'chips/cxd2492r/drive': [], 'chips/cxd2492r/shutter': [], 'chips/cxd2492r/control': []}
