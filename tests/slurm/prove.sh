#!/usr/bin/env bash
# Runs the demo through a one-node Slurm, and compares the published bytes with a local run's.
# Needs root, Debian's slurmctld, slurmd, slurm-client and iproute2, and on PATH the environment
# that `pip install -c requirements.lock -e ".[slurm]"` made.
set -euo pipefail

# The proof is of the executor that the lock pins, and of no other.
while IFS='=' read -r name _ pinned; do
  installed=$("$(dirname "$(command -v lifetab)")/python" -c \
    "from importlib.metadata import version; print(version('$name'))" 2>/dev/null || true)
  if [ "$installed" != "$pinned" ]; then
    echo "This needs $name $pinned: pip install -c requirements.lock -e '.[slurm]'" >&2
    exit 1
  fi
done < <(grep '^snakemake-executor-plugin-slurm' "$(dirname "$0")/../../requirements.lock")

# This Slurm has no authentication, so it gets a network of its own with nothing but loopback.
# It gets its own processes too: when this script ends, the kernel stops all that it started.
if [ "$$" != 1 ]; then
  exec unshare --net --pid --fork --kill-child --mount-proc bash "$0"
fi
ip link set lo up
# Slurm resolves no address while 127.0.0.1 is the only one.
ip address add 127.0.0.2/8 dev lo
if ip -o link show up | grep -qv ': lo:'; then
  echo "There is a network besides loopback: not starting Slurm." >&2
  exit 1
fi

work=$(mktemp -d)
trap 'status=$?; [ $status = 0 ] && rm -rf "$work" || echo "Failed. The logs are in $work" >&2' EXIT
mkdir "$work/etc" "$work/state" "$work/spool"
# Seen only in here. SLURM_CONF would not do: Snakemake's executor clears it.
mount --bind "$work/etc" /etc/slurm
cat >/etc/slurm/slurm.conf <<CONF
ClusterName=proof
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
# Without accounting, squeue must remember finished jobs.
MinJobAge=43200
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/controller.pid
SlurmdPidFile=$work/node.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=all Nodes=localhost Default=YES State=UP
CONF
slurmctld -D >"$work/controller.log" 2>&1 &
slurmd -D -N localhost >"$work/node.log" 2>&1 &
timeout 60 bash -c 'until sinfo -h -o %t 2>/dev/null | grep -qx idle; do sleep 1; done'

cd "$work"
lifetab demo local >/dev/null
lifetab demo cluster --no-run
lifetab run -c cluster/lifetab.yaml -d cluster --slurm -- --set-scatter regions=3 years=2 \
  --slurm-status-command squeue --slurm-no-account \
  --slurm-init-seconds-before-status-checks 3 --seconds-between-status-checks 3
jobs=$(squeue -h -t COMPLETED | wc -l)
[ "$jobs" -gt 12 ]
diff -r local/results/publish cluster/results/publish
echo "$jobs Slurm jobs published the same bytes as a local run."
