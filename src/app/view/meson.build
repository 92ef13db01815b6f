app_sources += files('view_state.c', )
