#!/bin/sh
# Builds the working tree with flang, and for aarch64 to run under qemu, and runs `reproduce` and
# `verify` on each. It needs Debian on x86-64. `make check-platforms` runs both, in a few minutes;
# `make check-platforms CHECKS=flang` runs one. What it downloads is kept in build/platforms.
set -eu
checkout=$(pwd)
work=$checkout/build/platforms
mkdir -p "$work"
export PYCOND_BUILD=fortran

# build NAME MESON-ARGUMENTS: installs pycond in $work/NAME/site.
build() {
  here=$work/$1
  shift
  rm -rf "$here"
  mkdir "$here"
  if ! { meson setup "$here/build" -Dpython.platlibdir="$here/site" -Dpython.bytecompile=-1 "$@" &&
    meson install -C "$here/build"; } >"$here/log" 2>&1; then
    tail -n 40 "$here/log"
    exit 1
  fi
}

# prove PYTHON LIBRARIES COMPILER: COMPILER is what --version must name.
prove() (
  cd "$here"
  export PYTHONPATH="$here/site:$2"
  "$1" -c 'import platform; print("Python", platform.python_version(), "on", platform.machine())'
  "$1" -m pycond --version | grep "^Compiler: .*$3"
  for command in reproduce verify; do
    "$1" -m pycond $command >$command.txt || { cat $command.txt && exit 1; }
    tail -n 1 $command.txt
  done
)

flang() {
  sh tools/need.sh flang-new-19
  (export FC=flang-new-19 && build flang)
  here=$work/flang
  prove python3 "" flang
}

# Debian's Python for aarch64, unpacked in a folder. The system's own packages are not touched.
unpack_python() {
  mkdir -p "$work/apt/lists/partial" "$work/apt/archives/partial"
  touch "$work/apt/status"
  apt="apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State=$work/apt
    -o Dir::State::status=$work/apt/status -o Dir::Cache=$work/apt -o APT::Sandbox::User=$(id -un)
    -o Debug::NoLocking=true"
  $apt update
  $apt install -y --download-only --no-install-recommends python3 libpython3-dev libstdc++6 \
    libgfortran5 libgomp1
  for package in "$work"/apt/archives/*.deb; do dpkg-deb -x "$package" "$root.new"; done
  mv "$root.new" "$root"
}

aarch64() {
  sh tools/need.sh qemu-aarch64
  sh tools/need.sh aarch64-linux-gnu-gfortran
  root=$work/aarch64-root
  [ -d "$root" ] || unpack_python
  python=$work/aarch64-python
  cat >"$python" <<END
#!/bin/sh
exec qemu-aarch64 -L "$root" "$root/usr/bin/python3" "\$@"
END
  chmod +x "$python"
  python3 tools/requirements.py >"$work/needs.txt"
  uv pip install -q --python "$(command -v python3)" --target "$work/aarch64-libraries" \
    --python-version "$("$python" -c 'import platform; print(platform.python_version())')" \
    --python-platform aarch64-manylinux_2_28 --only-binary :all: -r "$work/needs.txt"
  cat >"$work/aarch64.ini" <<END
[binaries]
c = 'aarch64-linux-gnu-gcc'
fortran = 'aarch64-linux-gnu-gfortran'
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
python = '$python'

[built-in options]
c_args = ['-idirafter', '$root/usr/include']

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END
  build aarch64 --cross-file "$work/aarch64.ini"
  prove "$python" "$work/aarch64-libraries" GCC
}

[ $# -gt 0 ] || set -- flang aarch64
for check; do
  echo "== $check"
  case $check in
    flang | aarch64) $check ;;
    *) echo "No check is named $check." >&2 && exit 2 ;;
  esac
done
echo "Passed: $*."
