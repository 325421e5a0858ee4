preprocessor_sources += files(
  'load.c', 'modelica.c',
  'powerdevs/arguments.c', 'powerdevs/blocks.c', 'powerdevs/formula.c', 'powerdevs/layout.c',
  'powerdevs/mappings.c', 'powerdevs/neighbours.c', 'powerdevs/nets.c', 'powerdevs/pdm.c',
  'powerdevs/plot.c', 'powerdevs/realtime_blocks.c', 'powerdevs/sections.c',
  'powerdevs/shared_inputs.c', 'powerdevs/special_blocks.c')
