engine_sources += files(
  'collector.c', 'csv.c', 'curves.c', 'envelope.c', 'fault.c', 'gnuplot.c', 'gnuplot_script.c',
  'guard.c', 'main.c', 'measures.c', 'messages.c', 'number.c', 'options.c', 'orbit.c', 'outcome.c',
  'output_file.c', 'pacing.c', 'plot.c', 'progress.c', 'recording.c', 'reduction.c', 'session.c',
  'shell.c', 'trace.c')
