chips_dep = engine_dep
