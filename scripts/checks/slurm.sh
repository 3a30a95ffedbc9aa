#!/usr/bin/env bash
# Starts a one-node Slurm on loopback, and checks that `sweep --slurm` gives the results of a local run.
# Run it as root in a throwaway Debian machine, after: npm ci && apt-get install slurmctld slurmd slurm-client munge
set -euo pipefail

cli=(node "$(cd "$(dirname "$0")/../.." && pwd)/dist/cli/main.js")
work=$(mktemp -d)
chmod 755 "$work"
daemons=()
clean_up() {
  local status=$?
  ((status == 0)) || tail -n 20 "$work"/*.log "$work"/cluster/slurm/* >&2 || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
trap clean_up EXIT
cd "$work"

# Retries a command for up to two minutes.
await() {
  for _ in {1..120}; do "$@" && return; sleep 1; done
  echo "error: gave up waiting for $*" >&2
  return 1
}
node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES State=UP
END

mungekey --create --keyfile=munge.key
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" &>munged.log &
daemons+=($!)
await test -S munge.socket
slurmctld -D &>slurmctld.log &
daemons+=($!)
slurmd -D -N localhost &>slurmd.log &
daemons+=($!)
await node_is_idle

cat >sweep.json <<'END'
{
  "settings": [{ "leadTime": 1, "periods": 20 }, { "leadTime": 2, "periods": 20 }],
  "learners": [{ "learner": "ppo", "steps": 32000 }],
  "seeds": [0, 1],
  "episodes": 500
}
END
"${cli[@]}" sweep sweep.json --out local >/dev/null
"${cli[@]}" sweep sweep.json --out cluster --slurm 3
await queue_is_empty
"${cli[@]}" sweep sweep.json --out cluster --collect
cmp local/results.csv cluster/results.csv
echo "$(sinfo --version) gave the results of the local run."
