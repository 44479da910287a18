#!/usr/bin/env bash
# cluster.sh COMMAND...: runs it with a real Slurm of one node, which is gone afterwards.
#
# The daemons get a folder, a key and a network namespace of their own, with nothing but loopback in it. So they
# neither disturb a Slurm that is installed nor can be reached from outside.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

if [[ -z ${IN_OWN_NETWORK:-} ]]; then
    as_root=()
    ((EUID == 0)) || as_root=(sudo --preserve-env)
    IN_OWN_NETWORK=1 exec "${as_root[@]}" unshare --net --uts "$0" "$@"
fi
hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, the resolver takes IPv4 for absent

home=$(mktemp -d)
daemons=()
stop() {
    ((${#daemons[@]} == 0)) || kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$home"
}
trap stop EXIT
chmod 755 "$home"
mkdir "$home/state" "$home/spool"

# start NAME ARGUMENT...
start() {
    "$@" >"$home/$1.log" 2>&1 &
    daemons+=($!)
}

# await COMMAND...
await() {
    for _ in {1..150}; do
        "$@" 2>/dev/null && return
        sleep 0.2
    done
    tail -n 20 "$home"/*.log >&2
    echo "Slurm did not start" >&2
    exit 1
}

is_idle() {
    [[ $(sinfo --noheader --format=%T) == idle ]]
}

export SLURM_CONF=$home/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES State=UP
END

mungekey --create --keyfile "$home/munge.key"
start munged --foreground --force --key-file "$home/munge.key" --socket "$home/munge.socket" \
    --pid-file "$home/munged.pid" --seed-file "$home/munged.seed"
await test -S "$home/munge.socket"
start slurmctld -D
start slurmd -D -N localhost
await is_idle
"$@"
