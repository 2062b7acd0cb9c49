# Completion for afdfd in fish.

# They depend on the processor.
function __afdfd_kernels
    echo auto
    afdfd --version 2>/dev/null | string replace -f 'kernels: ' '' | string split ', '
end

# Folders, and the files with the extensions given.
function __afdfd_paths
    set -l word (commandline -ct | string replace -r -- '^--[a-z-]+=' '')
    complete -C "__afdfd_no_such_command $word" | string match -er -- '(?:/|\.(?:'(string join '|' $argv '/')'))$'
end

complete -c afdfd-mpi -w afdfd
# @FLAGS@
