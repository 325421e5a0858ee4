command_sources = files('accuracy.c', 'fmu.c', 'main.c', 'request.c', 'verbs.c')
saltus = executable('saltus', command_sources, dependencies: preprocessor, install: true,
  link_depends: ode_archives)
