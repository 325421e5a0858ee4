# Suites that test engine/; tests/meson.build describes an entry.
suites += {'name': 'workspace', 'needs': [engine],
  'sources': files('workspace/expressions.c', 'workspace/numerics.c', 'workspace/statements.c',
    'workspace/suite.c')}
suites += {'name': 'devs', 'needs': [engine],
  'sources': files('devs/events.c', 'devs/naive.c', 'devs/probe.c', 'devs/random_models.c',
    'devs/changes.c', 'devs/protocol.c', 'devs/structure.c', 'devs/suite.c', 'devs/time.c')}
if engine_ode.found()
  suites += {'name': 'hybrid', 'needs': [engine_ode],
    'sources': files('hybrid/atomics.c', 'hybrid/scale.c', 'hybrid/suite.c')}
  suites += {'name': 'solvers', 'needs': [test_command],
    'sources': files('ode/diagrams.c', 'ode/equations.c', 'ode/suite.c')}
endif
executable('toy-simulator', 'simulator/toy.c', dependencies: engine)
suites += {'name': 'simulator', 'needs': [engine],
  'sources': files('simulator/control.c', 'simulator/decimation.c', 'simulator/numbers.c',
    'simulator/options.c', 'simulator/plots.c', 'simulator/recording.c', 'simulator/suite.c')}
suites += {'name': 'run', 'needs': [test_command], 'sources': files('simulator/end_to_end.c')}
suites += {'name': 'pacer', 'needs': [engine],
  'sources': files('realtime/ordering.c', 'realtime/parts.c', 'realtime/stage.c')}
suites += {'name': 'workspace-hosts', 'needs': [test_command],
  'sources': files('workspace/hosted_runs.c', 'workspace/interpreters.c')}
suites += {'name': 'kernel', 'needs': [engine],
  'sources': files('kernel/agendas.c', 'kernel/roots.c', 'kernel/suite.c', 'kernel/taylor.c')}
suites += {'name': 'qss', 'needs': [test_command],
  'sources': files('qss/bounds.c', 'qss/faults.c', 'qss/methods.c', 'qss/suite.c', 'qss/thresholds.c')}
