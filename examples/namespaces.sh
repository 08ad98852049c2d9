#!/bin/sh
# Joins four network namespaces through an emulated switch, until Ctrl-C removes it all. Needs Linux, iproute2 and socat.
#
#   sudo env PATH="$PATH" examples/namespaces.sh [emulate options, such as --engine rtl]
#
# Host k is the namespace xbarK, with the address 10.0.0.(k+1). NAME=other lets a second set run beside the first.
set -eu
name=${NAME:-xbar}
pty=/run/$name.pty
# The emulator gets a namespace too, so that its UDP ports and the TAP devices never touch the machine's own network.
switch=$name-switch
base=9000
namespaces=
emulator=
cables=

clean_up() {
  trap '' INT TERM HUP
  # shellcheck disable=SC2086
  kill $cables $emulator 2>/dev/null || true
  wait
  for namespace in $namespaces; do ip netns delete "$namespace"; done
}
trap clean_up EXIT
trap 'exit 0' INT TERM HUP

fail() {
  echo "error: $1" >&2
  exit 1
}

add_namespace() {
  ip netns add "$1" || fail "cannot make the namespace $1; if it exists, choose another NAME"
  namespaces="$namespaces $1"
  ip -netns "$1" link set lo up
}

# wait_for PID COMMAND...: until the command succeeds, as long as that process lives.
wait_for() {
  pid=$1
  shift
  until "$@" >/dev/null 2>&1; do
    kill -0 "$pid" 2>/dev/null || exit 1
    sleep 0.1
  done
}

is_bound() {
  ip netns exec "$switch" ss --udp --listening --no-header "sport = :$1" | grep -q .
}

[ "$(id -u)" = 0 ] || fail 'making namespaces needs root; use sudo'
for tool in ip ss socat xbarctl; do command -v $tool >/dev/null || fail "$tool is not on PATH"; done

add_namespace "$switch"
ip netns exec "$switch" xbarctl emulate --ports 4 --baud 3M --tables --device-fill --udp $base --pty "$pty" "$@" &
emulator=$!
wait_for $emulator test -e "$pty"
chown "${SUDO_UID:-0}" "$pty"

for k in 0 1 2 3; do
  add_namespace "$name$k"
  switch_port=$((base + 2 * k))
  cable_port=$((switch_port + 1))
  ip netns exec "$switch" socat -b 65536 TUN,tun-name=tap$k,tun-type=tap,iff-no-pi \
    "UDP-DATAGRAM:127.0.0.1:$switch_port,bind=127.0.0.1:$cable_port,rcvbuf=1048576" &
  cables="$cables $!"
  # socat sets the device up by name, and then binds. Only from then on does it keep a device that moves.
  wait_for $! is_bound $cable_port
  ip -netns "$switch" link set tap$k netns "$name$k"
  ip -netns "$name$k" address add "10.0.0.$((k + 1))/24" dev tap$k
  ip -netns "$name$k" link set tap$k up
done

cat <<READY
Ready. No frame crosses until a controller runs. In other terminals:
  xbarctl run --device $pty --source packets --policy birkhoff --device-fill --duration forever
  sudo ip netns exec ${name}0 ping 10.0.0.2
READY
wait $emulator
