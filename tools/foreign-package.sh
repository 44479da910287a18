#!/usr/bin/env bash
# Unpacks another processor's Debian package into a folder. It keeps package lists of its own, so the system
# need not take on that architecture.
# Usage: foreign-package.sh ARCHITECTURE PACKAGE FOLDER
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial" "$3"
apt=(apt-get -qq -o APT::Architecture="$1" -o APT::Architectures="$1" -o Dir::State::Lists="$work/lists"
    -o Dir::State::Status=/dev/null -o Dir::Cache="$work")
((EUID != 0)) || chown -R _apt "$work" # as whom apt downloads

echo "Fetching $2 for $1"
"${apt[@]}" update
(cd "$work" && "${apt[@]}" download "$2")
dpkg-deb -x "$work"/*.deb "$3"
