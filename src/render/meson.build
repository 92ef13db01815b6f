render_deps = [formats_dep, pangocairo_dep]

render_lib = static_library(
  'ccd-render',
  'annotations.c',
  'axis.c',
  'canvas.c',
  'captions.c',
  'chart.c',
  'draw.c',
  'figure_strip.c',
  'page.c',
  'paint.c',
  'palette.c',
  'pen.c',
  'picture.c',
  'plot.c',
  'ruler.c',
  'scene.c',
  'svg.c',
  'text.c',
  'view.c',
  'view_file.c',
  'waveform.c',
  c_args: strict_c_args,
  dependencies: render_deps,
)

render_dep = declare_dependency(link_with: render_lib, dependencies: render_deps)
