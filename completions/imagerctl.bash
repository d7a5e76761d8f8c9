# shellcheck shell=bash
# Completion of imagerctl for bash. The program itself answers; see src/cli/complete.h.

# Adds text to the caller's `words`, without quotes and with nothing expanded. COMP_WORDS will not
# do: it is also split at = and :. The caller's `quote` and `begun` carry over between calls.
_imagerctl_split() {
    local i char
    for ((i = 0; i < ${#1}; i++)); do
        char=${1:i:1}
        if [[ ! $quote && $char == [[:space:]] ]]; then
            [[ $begun ]] && words+=('')
            begun=
            continue
        fi
        begun=1
        if [[ $char == "$quote" ]]; then
            quote=
        elif [[ ! $quote && $char == [\"\'] ]]; then
            quote=$char
        elif [[ $char == \\ && $quote != \' ]]; then
            i=$((i + 1))
            words[-1]+=${1:i:1}
        else
            words[-1]+=$char
        fi
    done
}

# Offers the part of a word that readline replaces, quoted to suit the place where it goes.
_imagerctl_reply() {
    local text=${1:kept} char
    case $opened in
    \')
        # readline takes a quote at the start for the one that opened.
        text=${text//\'/\'\\\'\'}
        text=${text/#\'/\'\'}
        ;;
    \")
        [[ $text == *!* ]] && return # nothing hides it from history expansion here
        for char in \\ \" \$ \`; do text=${text//"$char"/\\"$char"}; done
        ;;
    *) [[ $text ]] && printf -v text %q "$text" ;;
    esac
    COMPREPLY+=("$text")
    [[ $1 == *[=:/] ]] && compopt -o nospace
}

_imagerctl() {
    local words=('') quote='' begun='' before=${COMP_LINE:0:COMP_POINT}
    _imagerctl_split "${before%"$2"}"
    local kept=${#words[-1]} opened=$quote
    _imagerctl_split "$2"
    local cursor=$((${#words[@]} - 1)) current=${words[-1]}
    begun=1
    _imagerctl_split "${COMP_LINE:COMP_POINT}"
    words[cursor]=$current

    local line lines files=() head
    COMPREPLY=()
    mapfile -t lines < <("${words[0]/#\~\//$HOME/}" __complete $((cursor - 1)) "${words[@]:1}" \
        2>/dev/null </dev/null)
    for line in "${lines[@]}"; do
        if [[ $line == $'\t'* ]]; then
            head=${line:1}
        else
            _imagerctl_reply "${line%%$'\t'*}"
        fi
    done
    if [[ ${head+asked} && ${#COMPREPLY[@]} == 0 ]]; then
        compopt -o default
    elif [[ ${head+asked} ]]; then
        mapfile -t files < <(shopt -u failglob && printf '%s\n' "${current:${#head}}"*)
        for line in "${files[@]}"; do
            [[ -d $line ]] && line+=/
            [[ -e $line ]] && _imagerctl_reply "$head$line"
        done
    fi
    return 0
}

complete -F _imagerctl imagerctl
