# For ./run bench. They are built with the rest, so that they cannot fall behind.
executable('edit', 'edit.c', dependencies: [support_dep, export_dep])
executable('bare', 'bare.c', dependencies: gtk_dep)
executable('volts', 'volts.c', dependencies: support_dep)
executable('png', 'png.c', dependencies: export_dep)
