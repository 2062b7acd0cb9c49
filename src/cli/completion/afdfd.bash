# shellcheck shell=bash
# Completion for afdfd in bash.

_afdfd_words() {
  mapfile -t COMPREPLY < <(compgen -W "$*" -- "$word")
  if [[ ${COMPREPLY[0]-} == *= ]]; then compopt -o nospace 2>/dev/null; fi
}

# They depend on the processor.
_afdfd_kernels() {
  _afdfd_words auto "$(afdfd --version 2>/dev/null | sed -n 's/^kernels://p' | tr -d ,)"
}

# Folders, and the files with the extensions given.
_afdfd_paths() {
  local extension
  compopt -o filenames 2>/dev/null
  mapfile -t COMPREPLY < <(
    compgen -d -- "$word"
    for extension; do compgen -f -X "!*.$extension" -- "$word"; done
  )
}

_afdfd() {
  local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]}
  COMPREPLY=()
  # Bash splits --flag=value and NAME=VALUE into three words.
  if [[ $word == = ]]; then
    word=
    [[ $flag == --* ]] || return 0
  elif [[ $flag == = ]]; then
    flag=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $flag == --* ]] || return 0
  fi
  case $flag in
    # @FLAGS@
  esac
  return 0
}

complete -F _afdfd afdfd afdfd-mpi
