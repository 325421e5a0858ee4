# Fish completion for saltus.
complete -c saltus -f
complete -c saltus -s h -l help -d 'show the options'
complete -c saltus -n __fish_use_subcommand -l version -d 'show the version'
complete -c saltus -n __fish_use_subcommand -a edit -d 'open the editor'
complete -c saltus -n __fish_use_subcommand -a atomic -d 'open the atomic editor'
complete -c saltus -n __fish_use_subcommand -a run -d 'simulate'
complete -c saltus -n __fish_use_subcommand -a check -d 'report errors and warnings'
complete -c saltus -n __fish_use_subcommand -a build -d 'write a standalone simulator'
complete -c saltus -n __fish_use_subcommand -a import -d 'convert to .saltus'
complete -c saltus -n __fish_use_subcommand -a sweep -d 'run a grid of values'
complete -c saltus -n __fish_use_subcommand -a fmu -d 'export an FMU'
complete -c saltus -n 'not __fish_use_subcommand' -F

set -l when '__fish_seen_subcommand_from check run build fmu sweep'
complete -c saltus -n $when -l set -d 'replace a variable' -x
complete -c saltus -n $when -l seed -d 'seed of the random numbers' -x
complete -c saltus -n $when -l workspace -d 'language of the workspace' -xa 'built-in scilab octave'
complete -c saltus -n $when -l variables -d 'file of kept variables' -rF

set -l when '__fish_seen_subcommand_from run build fmu sweep'
complete -c saltus -n $when -l from -d 'start time' -x
complete -c saltus -n $when -l until -d 'final time' -x
complete -c saltus -n $when -l method -d 'integration method' -xa 'qss1 qss2 qss3 qss4 liqss1 liqss2 liqss3 eliqss1 eliqss2 eliqss3 cheqss1 cheqss2 cheqss3 bqss cqss rk45 adams bdf'
complete -c saltus -n $when -l dqrel -d 'relative quantum' -x
complete -c saltus -n $when -l dqmin -d 'smallest quantum' -x
complete -c saltus -n $when -l refine -d 'divide every quantum' -x
complete -c saltus -n $when -l no-fuse -d 'one atomic a block'
complete -c saltus -n $when -l max-events -d 'events allowed without progress' -x
complete -c saltus -n $when -l workspace-timeout -d 'seconds for one request' -x
complete -c saltus -n $when -l measure -d 'reduce the run to a number' -x
complete -c saltus -n $when -l plot -d 'plot as PNG, SVG or PDF' -rF
complete -c saltus -n $when -l progress -d 'progress lines'
complete -c saltus -n $when -l curves -d 'stream polynomial pieces' -rF

set -l when '__fish_seen_subcommand_from run build fmu'
complete -c saltus -n $when -l sample -d 'time between rows' -x
complete -c saltus -n $when -l no-output -d 'record nothing'
complete -c saltus -n $when -l trace -d 'log every transition'
complete -c saltus -n $when -l interactive -d 'step and inspect'
complete -c saltus -n $when -l stats -d 'steps, events and seconds'
complete -c saltus -n $when -l realtime -d 'pace by the clock'
complete -c saltus -n $when -l no-realtime -d 'wait for nothing'
complete -c saltus -n $when -l overrun -d 'when an event is too late' -xa 'catch-up stop'
complete -c saltus -n $when -l max-lateness -d 'what is too late' -x
complete -c saltus -n $when -l priority -d 'real-time priority' -x
complete -c saltus -n $when -l lock-memory -d 'keep memory resident'
complete -c saltus -n $when -l cpu -d 'stay on this CPU' -x
complete -c saltus -n $when -l ring-size -d 'megabytes for unwritten output' -x
complete -c saltus -n $when -l curves-limit -d 'megabytes at which the curves end' -x
complete -c saltus -n $when -l live -d 'knobs and displays'

set -l when '__fish_seen_subcommand_from run'
complete -c saltus -n $when -l check-accuracy -d 'estimate the errors'

set -l when '__fish_seen_subcommand_from fmu'
complete -c saltus -n $when -l block -d 'export one block' -x
complete -c saltus -n $when -l split -d 'an FMU for each block'

set -l when '__fish_seen_subcommand_from sweep'
complete -c saltus -n $when -l vary -d 'values of a variable' -x
complete -c saltus -n $when -l runs -d 'replications' -x
complete -c saltus -n $when -l jobs -d 'runs at a time' -x
complete -c saltus -n $when -l timeout -d 'seconds for one run' -x
complete -c saltus -n $when -l summary -d 'means and intervals' -rF

set -l when '__fish_seen_subcommand_from import run build fmu sweep'
complete -c saltus -n $when -s o -l output -d 'where to write' -rF

set -l when '__fish_seen_subcommand_from edit check import run build fmu sweep'
complete -c saltus -n $when -l atomics -d 'folder of PowerDEVS atomics' -xa '(__fish_complete_directories)'

set -l when '__fish_seen_subcommand_from atomic'
complete -c saltus -n $when -l folder -d 'where new block types go' -xa '(__fish_complete_directories)'
