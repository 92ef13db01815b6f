# Completion for ccd-timing. It asks the program itself, so users' own parts are offered too.
# shellcheck shell=bash

_ccd_timing_ask() {
    LC_ALL=C.UTF-8 "${COMP_WORDS[0]/#\~/$HOME}" "$@" 2>/dev/null
}

# Takes a list of the JSON on standard input, and prints each item's first member.
_ccd_timing_names() {
    sed -n "/^  \"$1\": \[/,/^  \]/p" | sed -nE 's/^ {4}(\{ |  )"(id|name)": "([^"]*)".*/\3/p'
}

_ccd_timing_devices() {
    _ccd_timing_ask devices --json | grep -o '"id": "[^"]*"' | cut -d '"' -f 4
}

# Takes a list in `describe --json`, of the part that the command line names.
_ccd_timing_described() {
    local i device=
    for ((i = 2; i < COMP_CWORD; i++)); do
        case ${COMP_WORDS[i]} in
        -d | --device)
            device=${COMP_WORDS[i + 1]}
            [[ $device != = ]] || device=${COMP_WORDS[i + 2]}
            ;;
        *.json)
            [[ -n $device ]] || device=$(_ccd_timing_ask report "${COMP_WORDS[i]}" --json |
                sed -nE 's/^  "device": "(.*)",$/\1/p')
            ;;
        esac
    done
    [[ -z $device ]] || _ccd_timing_ask describe "$device" --json | _ccd_timing_names "$1"
}

# Takes the word before the one being typed, and that one. Printing nothing offers file names.
_ccd_timing_candidates() {
    if ((COMP_CWORD == 1)); then
        _ccd_timing_ask --help | sed -nE 's/^  ([a-z]+)  .*/\1/p'
        echo --help --version
        return
    fi
    case $1 in
    -d | --device | describe | decode) _ccd_timing_devices ;;
    -s | --set) _ccd_timing_described settings | sed 's/$/=/' ;;
    -p | --param) _ccd_timing_described parameters | sed 's/$/=/' ;;
    --signals) echo all && _ccd_timing_described signals ;;
    --chart) echo v h both && _ccd_timing_described charts ;;
    --format) echo png svg pdf vcd csv wavejson h spice verilog testbench ;;
    --pins) echo sensor driver ;;
    --scene) echo chart flat spot dark ;;
    --theme) echo light dark mono ;;
    --timescale) echo 1ns 100ps 10ps 1ps ;;
    *)
        [[ $2 != -* ]] ||
            _ccd_timing_ask "${COMP_WORDS[1]}" --help | sed -nE 's/^  (-., )?(--[a-z-]+).*/\2/p'
        ;;
    esac
}

_ccd_timing() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} word words
    # Bash splits "--theme=dark" into three words.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    read -r -d '' -a words < <(_ccd_timing_candidates "$previous" "$current")
    COMPREPLY=()
    for word in "${words[@]}"; do
        [[ ${word,,} != "${current,,}"* ]] || COMPREPLY+=("$word")
    done
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
    return 0
}

complete -o default -F _ccd_timing ccd-timing
