# The classic solvers. Only simulators that use one link this library, and SUNDIALS with it.
sundials = []
foreach name : ['cvode', 'arkode', 'sunlinsolklu', 'sunmatrixsparse']
  sundials += cc.find_library('sundials_' + name, required: false, disabler: true)
endforeach
# Debian keeps klu.h apart.
ode_library = static_library('saltus-ode', 'arkode.c', 'cvode.c', 'driver.c',
  c_args: ['-isystem', '/usr/include/suitesparse'], dependencies: [engine, sundials], install: true)
engine_ode = declare_dependency(link_with: ode_library, dependencies: [engine, sundials])
