check = dependency('check', required: get_option('tests'), include_type: 'system')
if not check.found()
  subdir_done()
endif

subdir('support')

# Each part's folder adds its suites to this list. A suite becomes the program tests/test-NAME.
#   name     such as 'workspace'
#   sources  files(...), one of which defines test_suite() (support/suite.h)
#   needs    dependencies, such as [engine]; `test_command` brings support/command.h
#   window   optional: true to run on an X server of its own
#   c_args   optional
suites = []
subdir('engine')
subdir('preprocessor')
subdir('library')
subdir('editor')
subdir('atomic-editor')
subdir('data')
subdir('po')
subdir('manual')
subdir('promises')
subdir('fuzz')
subdir('bench')

xvfb_run = find_program('xvfb-run', required: false)
# These start first, so that no core is left waiting for them at the end.
slow = ['atomic-window', 'atomics', 'fmi', 'manual', 'qss', 'solvers', 'window']
foreach suite : suites
  priority = suite['name'] in slow ? 1 : 0
  program = executable('test-' + suite['name'], suite['sources'],
    dependencies: [test_main] + suite['needs'], c_args: suite.get('c_args', []))
  if not suite.get('window', false)
    test(suite['name'], program, timeout: 600, priority: priority)
  elif xvfb_run.found()
    test(suite['name'], xvfb_run, timeout: 600, priority: priority,
      args: ['--auto-servernum', '--server-args=-screen 0 1440x900x24', program],
      env: {'GDK_BACKEND': 'x11', 'GTK_A11Y': 'none', 'GSETTINGS_BACKEND': 'memory'})
  else
    warning('xvfb-run is missing, so the suite "@0@" will not run'.format(suite['name']))
  endif
endforeach
