# shellcheck shell=bash
# What the job scripts share. Sourcing it applies the site's settings, and sets $PCOVER and
# $PCOVER_LAUNCHER.

die() {
    echo "pcover job: $*" >&2
    exit 1
}

load_modules() {
    [[ $PCOVER_MODULES ]] || return 0
    type module &>/dev/null || . /etc/profile
    local modules
    read -ra modules <<<"$PCOVER_MODULES"
    module load "${modules[@]}" || die "cannot load the modules: $PCOVER_MODULES"
}

# Beside a checkout's slurm/ is build/; an installed one lies in PREFIX/share/pcover.
find_pcover() {
    local file
    for file in "$(command -v pcover)" build/pcover "$PCOVER_SLURM"/../{build,../../bin}/pcover; do
        [[ -f $file && -x $file ]] && realpath "$file" && return
    done
}

choose_launcher() {
    if [[ $(srun --mpi=list 2>&1) == *pmix* ]]; then echo "srun --mpi=pmix"; else echo mpirun; fi
}

# The plain id of an array's last task would name the whole array.
this_job() {
    if [[ ${SLURM_ARRAY_TASK_ID:-} ]]; then
        echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
    else
        echo "$SLURM_JOB_ID"
    fi
}

# Whether the arguments, or a job file among them, name a checkpoint.
names_checkpoint() {
    local word previous=
    for word; do
        [[ $word == --checkpoint || $word == --checkpoint=* ]] && return 0
        if [[ $previous == --job || $word == --job=* ]]; then
            grep -Eqs '^\s*(--)?checkpoint\s*=' -- "${word#--job=}" && return 0
        fi
        previous=$word
    done
    return 1
}

# Runs the command with its stdout in $output, and passes a signal on as SIGUSR1: that is the one
# which both launchers deliver to every rank and leave time for.
run_until_signalled() {
    local child='' code interrupted=yes
    trap 'signalled=yes interrupted=yes; [[ $child ]] && kill -USR1 "$child" 2>/dev/null' USR1 TERM
    [[ $signalled ]] && return 1
    "$@" >"$output" &
    child=$!
    while [[ $interrupted ]]; do
        interrupted=
        wait "$child"
        code=$?
    done
    trap '' USR1 TERM
    return "$code"
}

# A job that its owner has cancelled must stay cancelled.
requeue() {
    local count=${SLURM_RESTART_COUNT:-0}
    [[ $(scontrol show job "$(this_job)") =~ JobState=RUNNING|Reason=TimeLimit ]] || return 0
    if ((count >= PCOVER_REQUEUES)); then
        echo "pcover job: unsolved after $count requeues; submit it again to go on" >&2
        return 0
    fi
    echo "pcover job: unsolved; requeueing" >&2
    scontrol requeue "$(this_job)" || die "cannot requeue; submit the job again to go on"
}

# The default checkpoint is named after the arguments, so that submitting them again resumes too.
solve_until_done() {
    local launcher=() output code
    if ! names_checkpoint "$@"; then
        set -- "$@" --checkpoint "pcover-$(printf '%s\0' "$@" | md5sum | cut -c1-12).h5"
    fi
    ((${SLURM_NTASKS:-1} > 1 || SLURM_JOB_NUM_NODES > 1)) && read -ra launcher <<<"$PCOVER_LAUNCHER"
    output=$(mktemp) || die "cannot make a temporary file"
    echo "pcover job: run $((${SLURM_RESTART_COUNT:-0} + 1)):" "${launcher[@]}" "$PCOVER" solve "$@" >&2
    run_until_signalled "${launcher[@]}" "$PCOVER" solve "$@"
    code=$?
    local result
    result=$(<"$output")
    rm -f "$output"
    [[ $result ]] && printf '%s\n' "$result"
    if ((code == 0)); then
        [[ $result =~ ^(limit|\{[[:space:]]*\"status\":\ *\"limit\") ]] && requeue
    elif [[ $signalled && $code != 2 ]]; then
        requeue # the signal came before pcover was there to catch it
    fi
    return "$code"
}

signalled=
trap 'signalled=yes' USR1
# shellcheck source=slurm/site.sh
. "${PCOVER_SITE:-$PCOVER_SLURM/site.sh}" || die "cannot read the site's settings"
: "${PCOVER_REQUEUES:=100}"
load_modules
: "${PCOVER:=$(find_pcover)}" "${PCOVER_LAUNCHER:=$(choose_launcher)}"
command -v "$PCOVER" >/dev/null || die "no pcover ${PCOVER:+at $PCOVER}: set \$PCOVER, put it on PATH or build it"
export PCOVER PCOVER_LAUNCHER
