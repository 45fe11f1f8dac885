# shellcheck shell=bash
# Commands, options and plans come from the program's help.
_beaconbench() {
  local words=""
  if ((COMP_CWORD == 1)); then
    words="$("$1" --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z]\+\).*/\1/p') --help --version"
  elif [[ $2 == -* ]]; then
    words="$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oP '^  (-.,)?\K--[a-z0-9-]+')"
  elif [[ $3 == --plan || $3 == --follow ]]; then
    words="$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n "s/^  $3 [^{]*{\([^}]*\)}.*/\1/p" | tr , ' ')"
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}
complete -o default -F _beaconbench beaconbench
