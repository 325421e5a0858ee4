#compdef saltus

local files="*.(saltus|pdm|mo|fmu|ssp)" verb=$words[2]
local -a accepted verbs=(
  'edit:open the editor'
  'atomic:open the atomic editor'
  'run:simulate'
  'check:report errors and warnings'
  'build:write a standalone simulator'
  'import:convert to .saltus'
  'sweep:run a grid of values'
  'fmu:export an FMU'
)

if ((CURRENT == 2)); then
  _describe command verbs || _arguments --help --version "1:model:_files -g '$files'"
  return
fi

[[ $verb == (check|run|build|fmu|sweep) ]] && accepted+=(
  '*--set=[replace a variable]:NAME=EXPR: '
  '--seed=[seed of the random numbers]:value: '
  '--workspace=[language of the workspace]:workspace:(built-in scilab octave)'
  '--variables=[file of kept variables]:file:_files'
)
[[ $verb == (run|build|fmu|sweep) ]] && accepted+=(
  '--from=[start time]:value: '
  '--until=[final time]:value: '
  '--method=[integration method]:method:(qss1 qss2 qss3 qss4 liqss1 liqss2 liqss3 eliqss1 eliqss2 eliqss3 cheqss1 cheqss2 cheqss3 bqss cqss rk45 adams bdf)'
  '--dqrel=[relative quantum]:value: '
  '--dqmin=[smallest quantum]:value: '
  '--refine=[divide every quantum]:value: '
  '--no-fuse[one atomic a block]'
  '--max-events=[events allowed without progress]:value: '
  '--workspace-timeout=[seconds for one request]:value: '
  '*--measure=[reduce the run to a number]:NAME=EXPR: '
  '--plot=[plot as PNG, SVG or PDF]:file:_files'
  '--progress[progress lines]'
  '--curves=[stream polynomial pieces]:file:_files'
)
[[ $verb == (run|build|fmu) ]] && accepted+=(
  '--sample=[time between rows]:value: '
  '--no-output[record nothing]'
  '--trace[log every transition]'
  '--interactive[step and inspect]'
  '--stats[steps, events and seconds]'
  '--realtime[pace by the clock]'
  '--no-realtime[wait for nothing]'
  '--overrun=[when an event is too late]:overrun:(catch-up stop)'
  '--max-lateness=[what is too late]:value: '
  '--priority=[real-time priority]:value: '
  '--lock-memory[keep memory resident]'
  '--cpu=[stay on this CPU]:value: '
  '--ring-size=[megabytes for unwritten output]:value: '
  '--curves-limit=[megabytes at which the curves end]:value: '
  '--live[knobs and displays]'
)
[[ $verb == (run) ]] && accepted+=(
  '--check-accuracy[estimate the errors]'
)
[[ $verb == (fmu) ]] && accepted+=(
  '--block=[export one block]:value: '
  '--split[an FMU for each block]'
)
[[ $verb == (sweep) ]] && accepted+=(
  '*--vary=[values of a variable]:NAME=EXPR: '
  '--runs=[replications]:value: '
  '--jobs=[runs at a time]:value: '
  '--timeout=[seconds for one run]:value: '
  '--summary=[means and intervals]:file:_files'
)
[[ $verb == (import|run|build|fmu|sweep) ]] && accepted+=(
  {-o,--output=}'[where to write]:file:_files'
)
[[ $verb == (edit|check|import|run|build|fmu|sweep) ]] && accepted+=(
  '--atomics=[folder of PowerDEVS atomics]:folder:_files -/'
)
[[ $verb == (atomic) ]] && accepted+=(
  '--folder=[where new block types go]:folder:_files -/'
)
[[ $verb == atomic ]] && files='*.block'

shift words
((CURRENT--))
_arguments $accepted '--help[show the options]' "1:file:_files -g '$files'"
