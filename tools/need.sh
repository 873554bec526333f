#!/bin/sh
# need.sh PROGRAM: installs the program through the system's package manager if it is
# missing, saying so first. Where it may not, it prints the command and fails.
set -eu
program=$1
has() { command -v "$1" >/dev/null 2>&1; }
has "$program" && exit 0

root=yes
debian=$program fedora=$program arch=$program alpine=$program mac=$program
case $program in
  gfortran) debian="gfortran gcc" fedora="gcc-gfortran" arch="gcc-fortran" alpine="gfortran musl-dev" mac=gcc ;;
  flang-new-19) debian=flang-19 ;;
  qemu-aarch64) debian=qemu-user ;;
  aarch64-linux-gnu-gfortran) debian="gfortran-aarch64-linux-gnu libc6-dev-arm64-cross" ;;
esac
if has apt-get; then install="apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $debian"
elif has dnf; then install="dnf install -y $fedora"
elif has zypper; then install="zypper --non-interactive install $arch"
elif has pacman; then install="pacman -S --needed --noconfirm $arch"
elif has apk; then install="apk add $alpine"
elif has brew; then install="brew install $mac" root=no
else
  echo "$program is missing, and no known package manager was found. Install it, then try again." >&2
  exit 1
fi

if [ $root = no ] || [ "$(id -u)" = 0 ]; then
  echo "$program is missing. Installing it with: $install"
  sh -c "$install" >/dev/null
elif has sudo && sudo -n true 2>/dev/null; then
  echo "$program is missing. Installing it with: sudo sh -c '$install'"
  sudo -n sh -c "$install" >/dev/null
else
  printf '%s\n' "$program is missing, and installing it needs root. Run this, then try again:" \
    "  sudo sh -c '$install'" >&2
  exit 1
fi
