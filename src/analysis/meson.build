analysis_dep = engine_dep
