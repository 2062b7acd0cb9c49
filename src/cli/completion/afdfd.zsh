#compdef afdfd afdfd-mpi
# Completion for afdfd in zsh.

# They depend on the processor.
_afdfd_kernels() {
  compadd "$@" - auto $(afdfd --version 2>/dev/null | sed -n 's/^kernels://p' | tr -d ,)
}

_afdfd() {
  local -a flags=(
    # @FLAGS@
  )
  _arguments -S $flags
}

# This file is either loaded from $fpath on the first use, or sourced.
if [[ $funcstack[1] == _afdfd ]]; then
  _afdfd "$@"
else
  compdef _afdfd afdfd afdfd-mpi
fi
