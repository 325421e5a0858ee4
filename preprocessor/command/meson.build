command_library = static_library('command', 'request.c', 'sweep.c', 'sweep_order.c',
  'sweep_plan.c', dependencies: preprocessor)
saltus = executable('saltus', 'accuracy.c', 'fmu.c', 'main.c', 'verbs.c',
  link_with: command_library, dependencies: preprocessor, install: true, link_depends: ode_archives)

# A program of its own, so that `saltus` starts without MPI's libraries.
mpi = dependency('ompi-c', required: get_option('mpi'), include_type: 'system')
mpi_programs = []
if mpi.found()
  mpi_programs += executable('saltus-mpi', 'sweep_mpi.c',
    link_with: command_library, dependencies: [preprocessor, mpi], install: true)
endif
