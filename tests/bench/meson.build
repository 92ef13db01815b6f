# For ./run bench. It is built with the rest, so that it cannot fall behind.
executable('edit', 'edit.c', dependencies: [support_dep, export_dep])
