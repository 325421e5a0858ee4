preprocessor_needs += dependency('libzip', include_type: 'system')
preprocessor_sources += files(
  'archive.c', 'block_code.c', 'block_type.c', 'capabilities.c', 'description.c', 'export.c',
  'face.c', 'face_text.c', 'markup.c', 'open_fmu.c', 'open_ssp.c', 'part.c', 'split.c',
  'ssp_values.c', 'variables.c', 'wires.c')
