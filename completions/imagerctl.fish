# Completion of imagerctl for fish. The program itself answers; see src/cli/complete.h.

function __imagerctl_complete
    set -l before (commandline --current-process --tokenize --cut-at-cursor)
    set -l after (commandline --current-process --tokenize)
    set -l token (commandline --current-token --cut-at-cursor)
    set -e after[1..(count $before)]
    test -n "$token"; and set -e after[1]
    set -l current (string unescape -- "$token"; or echo "$token")
    set -l program $before[1]
    string match -q '~/*' -- $program; and set program $HOME/(string sub -s 3 -- $program)
    command -q -- $program; or return

    set -l cursor (math (count $before) - 1)
    for line in (command $program __complete $cursor $before[2..] "$current" $after 2>/dev/null)
        if string match -q \t'*' -- $line
            # A command that fish does not know completes to files.
            set -l head (string sub -s 2 -- $line)
            set -l path (string sub -s (math (string length -- "$head") + 1) -- "$token")
            string join \n -- "$head"(complete --do-complete "__imagerctl_files $path")
        else
            printf '%s\n' $line
        end
    end
end

complete --command imagerctl --no-files --arguments '(__imagerctl_complete)'
