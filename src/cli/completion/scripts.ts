/** The exit status with which `tacet __complete` asks for the shell's own file names. */
export const COMPLETE_FILES = 3;

/** The scripts know no command: they ask tacet, so they never grow stale. */
export const SCRIPTS = {
  bash: `_tacet() {
  local reply line
  COMPREPLY=()
  reply=$(tacet __complete bash "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
  if (($? == ${COMPLETE_FILES})); then
    compopt -o default 2>/dev/null
    return 0
  fi
  while IFS= read -r line; do
    if [[ -n $line ]]; then COMPREPLY+=("$line"); fi
  done <<<"$reply"
  if [[ \${COMPREPLY[0]-} == */ ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}
complete -F _tacet tacet
`,
  zsh: `#compdef tacet
_tacet() {
  local reply
  local -a lines folders others
  reply=$(tacet __complete zsh "\${(@Q)words[2,CURRENT-1]}" "\${(Q)PREFIX}" 2>/dev/null)
  if (($? == ${COMPLETE_FILES})); then
    _files
    return
  fi
  lines=(\${(f)reply})
  folders=(\${(M)lines:#*/})
  others=(\${lines:#*/})
  _describe tacet others -- folders -S ''
}
if [[ $funcstack[1] == _tacet ]]; then _tacet "$@"; else compdef _tacet tacet; fi
`,
  fish: `function __tacet_complete
    set -l before (commandline -opc)
    set -l typed (commandline -ct)
    tacet __complete fish $before[2..-1] "$typed" 2>/dev/null
    if test $status -eq ${COMPLETE_FILES}
        __fish_complete_path "$typed"
    end
end
complete -c tacet -f -a '(__tacet_complete)'
`,
} as const;
