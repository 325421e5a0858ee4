preprocessor_sources += files('chart.c', 'grid.c', 'journal.c', 'ledger.c', 'results.c', 'table.c', 'worker.c')
