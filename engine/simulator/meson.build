engine_sources += files('collector.c', 'measures.c', 'outcome.c', 'reduction.c',
  
  'csv.c', 'curves.c', 'envelope.c', 'gnuplot.c', 'gnuplot_script.c', 'guard.c', 'main.c',
  'messages.c', 'number.c', 'options.c', 'orbit.c', 'output_file.c', 'pacing.c', 'plot.c', 'progress.c',
  'recording.c', 'session.c', 'shell.c', 'sink.c', 'trace.c')
