# shellcheck shell=bash
# Every word comes from the program's own help and lists.
_beaconbench() {
  local words=""
  if ((COMP_CWORD == 1)); then
    words="$("$1" --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z]\+\).*/\1/p') --help --version"
  elif [[ $2 == -* ]]; then
    words="$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oP '^  (-.,)?\K--[a-z0-9-]+')"
  elif [[ $3 == --plan || $3 == --follow ]]; then
    words="$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n "s/^  $3 [^{]*{\([^}]*\)}.*/\1/p" | tr , ' ')"
  elif [[ $3 == --preset || $3 == --fault ]]; then
    words="$("$1" emulate "--list-${3#--}s" | grep -o '^[a-z-]\+')"
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}
complete -o default -F _beaconbench beaconbench
