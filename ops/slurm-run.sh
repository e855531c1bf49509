#!/usr/bin/env bash
# One run as one Slurm job, which goes back in the queue until the run is finished. See docs/clusters.md.
#
#   sbatch [sbatch options] ops/slurm-run.sh JOB.yaml OUT [options of amrbatch run]
#
#SBATCH --job-name=amrbatch
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --mem=8G
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --signal=B:USR1@300
#SBATCH --open-mode=append

set -u

if (($# < 2)); then
    echo "usage: sbatch slurm-run.sh JOB.yaml OUT [options of amrbatch run]" >&2
    exit 2
fi
job_id=${SLURM_JOB_ID:?submit this script with sbatch}
job=$1
out=$2
shift 2

options=()
for option in "$@"; do
    # A requeued job must go on, and not start over each time.
    if [[ $option != --fresh || ${SLURM_RESTART_COUNT:-0} == 0 ]]; then
        options+=("$option")
    fi
done

# LMDB is unsafe on the network file system that OUT is likely to be on.
AMRBATCH_LOCAL=$(mktemp -d "${SLURM_TMPDIR:-${TMPDIR:-/tmp}}/amrbatch-$job_id.XXXXXX") || exit 1
export AMRBATCH_LOCAL
trap 'rm -rf "$AMRBATCH_LOCAL"' EXIT

# The next node cannot read this one's disk. Without the copy it would make the cache again.
bring_cache_home() {
    local cache=$out/cache part=$out/.cache.home
    [[ -L $cache && $(readlink "$cache") == */"${AMRBATCH_LOCAL##*/}"/* ]] || return 0
    mkdir -p "$part" && cp "$cache/data.mdb" "$part/" && rm "$cache" && mv "$part" "$cache"
}

# Pre-emption and scancel both send SIGTERM. Only the first sets a PreemptTime.
was_preempted() {
    [[ $(scontrol show job "$job_id") =~ [[:space:]]PreemptTime=[0-9] ]]
}

signal=
run=
trap 'signal=USR1; [[ -z $run ]] || kill -TERM "$run" 2>/dev/null' USR1
trap 'signal=TERM; [[ -z $run ]] || kill -TERM "$run" 2>/dev/null' TERM

# Not under srun, which answers SIGTERM by killing its step outright.
# shellcheck disable=SC2016  # amrbatch expands the variable, so that the path need not be valid YAML
"${AMRBATCH:-amrbatch}" run "$job" --out "$out" --set 'cache_dir=$AMRBATCH_LOCAL' ${options[@]+"${options[@]}"} &
run=$!
[[ -z $signal ]] || kill -TERM "$run"

# A signal ends a wait early, so wait until the run has gone, and then once more for its status.
while kill -0 "$run" 2>/dev/null; do
    wait "$run"
done
wait "$run"
status=$?
trap '' USR1 TERM

if ((status == 0 || status == 2)); then
    bring_cache_home
elif was_preempted; then
    scontrol requeue "$job_id" # first, since there may be no time to finish the copy
    bring_cache_home
else
    bring_cache_home
    [[ $signal != USR1 ]] || scontrol requeue "$job_id"
fi
exit "$status"
