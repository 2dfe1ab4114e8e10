# shellcheck shell=bash
# Bash completion for cnum. Options and types come from the program itself.

_cnum() {
  local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
  local commands="list show check verify protocol sweep merge" command=() choices=""
  if ((COMP_CWORD > 1)) && [[ " $commands " == *" ${COMP_WORDS[1]} "* ]]; then
    command=("${COMP_WORDS[1]}")
  fi
  case $before in
    --type | show) choices=$("$program" list | cut -d' ' -f1) ;;
    --engine) choices="auto enumerate lanes algebra repeats stretch smt game segments" ;;
    --format)
      choices="table csv json jsonl markdown latex html"
      if [[ ${command[*]} == protocol ]]; then choices="text promela"; fi
      ;;
    *)
      if [[ $word == -* ]]; then
        choices=$("$program" "${command[@]}" --help | grep '^  -' | grep -o -e '--[a-z]*')
      elif ((COMP_CWORD == 1)); then
        choices=$commands
      fi
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _cnum cnum
