unit_tests += {'chips/cxd2457r/drive': [], 'chips/cxd2457r/shutter': [], 'chips/cxd2457r/control': []}
