# Runs the command $1, and ends all that it started. Descriptor 9 is a socket to the caller, which
# gets the exit status there. The caller answers with a line, or gives up or dies and so closes it.

# Sends a signal to each child of this shell but the watcher. Fails if there is none.
sweep() {
    found= children=
    read -r children <"$list"
    for child in $children; do
        [ "$child" != "$watcher" ] && kill -"$1" "$child" && found=1
    done
    [ "$found" ]
}

watch() {
    trap '' HUP TERM
    exec <&9 >/dev/null 2>&1
    read -r answer && has_finished=1 || has_finished=
    read -r watcher name state parent rest </proc/self/stat
    list=/proc/$$/task/$$/children
    # Without that list, only the process group can be found.
    [ "$parent" = $$ ] && [ -e "$list" ] || kill -KILL 0
    if sweep TERM; then
        kill -TERM 0
        for pause in 0.01 0.04 0.15 0.3; do sweep 0 && sleep $pause; done
        # The children of a killed process become this shell's, for the next round.
        while sweep KILL; do sleep 0.01; done
    fi
    # The command may have been just about to start.
    [ "$has_finished" ] || kill -KILL 0
}

# Unlike ignored signals, trapped ones are not passed on to the command.
trap : HUP INT PIPE QUIT TERM
watch &
sh -c "$1" 9<&-
echo $? >&9
exec </dev/null >/dev/null 2>&1
until wait; do :; done
