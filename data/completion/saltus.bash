# shellcheck shell=bash
# Bash completion for saltus.

_saltus_words() { mapfile -t COMPREPLY < <(compgen -W "$1" -- "$current"); }

# _saltus_files [EXTENSIONS]: folders, and files with these extensions, as in "png|svg", or any.
_saltus_files() {
  local path pattern=${1:+"\.($1)$"}
  compopt -o filenames 2>/dev/null
  while IFS= read -r path; do
    [[ -d ${path/#\~/$HOME} || $path =~ ${pattern:-.} ]] && COMPREPLY+=("$path")
  done < <(compgen -f -- "$current")
}

_saltus_options() {
  local setup='--from --until --set --method --dqrel --dqmin --refine --no-fuse --seed --max-events
    --workspace --workspace-timeout --variables --measure --output --plot --progress --curves'
  local single='--sample --no-output --trace --interactive --stats --realtime --no-realtime
    --overrun --max-lateness --priority --lock-memory --cpu --ring-size --live --curves-limit'
  case $1 in
    run) echo "$setup $single --check-accuracy" ;;
    build) echo "$setup $single" ;;
    fmu) echo "$setup $single --block --split" ;;
    sweep) echo "$setup --vary --runs --jobs --timeout --summary" ;;
    check) echo --set --seed --workspace --variables ;;
    import) echo --output ;;
    atomic) echo --folder ;;
  esac
  [[ $1 == atomic ]] || echo --atomics
  echo --help
}

_saltus() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local verb=${COMP_WORDS[1]} models='saltus|pdm|mo|fmu|ssp'
  COMPREPLY=()
  # Bash makes a word of the = in --method=qss3.
  [[ $current == = ]] && current=
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  if ((COMP_CWORD == 1)); then
    if [[ $current == -* ]]; then
      _saltus_words '--help --version'
    else
      _saltus_words 'edit atomic run check build import sweep fmu'
      ((${#COMPREPLY[@]})) || _saltus_files "$models|block"
    fi
    return 0
  fi
  case $previous in
    --method) _saltus_words 'qss1 qss2 qss3 qss4 liqss1 liqss2 liqss3 eliqss1 eliqss2 eliqss3
      cheqss1 cheqss2 cheqss3 bqss cqss rk45 adams bdf' ;;
    --workspace) _saltus_words 'built-in scilab octave' ;;
    --overrun) _saltus_words 'catch-up stop' ;;
    --plot) _saltus_files 'png|svg|pdf' ;;
    --atomics | --folder) _saltus_files / ;;
    -o | --output | --summary | --variables | --curves) _saltus_files ;;
    --from | --until | --set | --dqrel | --dqmin | --refine | --seed | --max-events | --sample | \
      --workspace-timeout | --measure | --max-lateness | --priority | --cpu | --ring-size | \
      --curves-limit | --block | --vary | --runs | --jobs | --timeout) ;;
    *)
      [[ $verb == atomic ]] && models=block
      if [[ $current == -* ]]; then
        _saltus_words "$(_saltus_options "$verb")"
      else
        _saltus_files "$models"
      fi
      ;;
  esac
  return 0
}

complete -F _saltus saltus
