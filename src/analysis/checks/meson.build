analysis_sources += files('trigger_plan.c')
