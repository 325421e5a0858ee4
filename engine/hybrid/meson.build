engine_sources += files(
  'evaluate.c', 'gather.c', 'island.c', 'member.c', 'publish.c', 'sparsity.c', 'step.c')
