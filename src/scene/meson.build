sources = files(
  'axis.c',
  'band.c',
  'draw.c',
  'paint.c',
  'palette.c',
  'pen.c',
  'photo_file.c',
  'png_file.c',
  'scene.c',
  'svg.c',
  'text.c',
)
